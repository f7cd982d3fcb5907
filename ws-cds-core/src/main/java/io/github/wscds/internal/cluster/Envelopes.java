package io.github.wscds.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.wscds.internal.delivery.Command;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.springframework.util.Assert;
import tools.jackson.databind.JsonNode;

/** Puts a version, the sending node and a sequence number around {@linkplain CommandJson a command}, and reads them back. */
public final class Envelopes {

    static final int VERSION = 1;

    /** Covers the version, the node, the sequence number and the name of the command. */
    private static final int HEAD_BYTES = 96;

    private static final Pattern COMMAND = Pattern.compile("\"seq\":\\d+,\"(enter|exit|disconnect)\":");

    private final byte[] ownHead;

    Envelopes(String node) {
        this.ownHead = ("{\"v\":" + VERSION + ",\"node\":\"" + node + "\",\"seq\":").getBytes(UTF_8);
    }

    /** Returns an envelope that is outside any sequence. Every node takes it, and knows a repeat by the event's id. */
    public static byte[] unsequenced(Command command) {
        return new Envelopes("outbox").seal(0, CommandJson.write(command));
    }

    byte[] seal(long sequence, byte[] body) {
        byte[] number = (sequence + ",").getBytes(UTF_8);
        return ByteBuffer.allocate(ownHead.length + number.length + body.length - 1)
                .put(ownHead)
                .put(number)
                .put(body, 1, body.length - 1)
                .array();
    }

    /** Recognizes an enter, exit or disconnect by the start of an envelope that this node has written. */
    public static boolean isCommand(byte[] envelope) {
        return COMMAND.matcher(new String(envelope, 0, Math.min(envelope.length, HEAD_BYTES), UTF_8))
                .find();
    }

    /** Recognizes this node's own envelopes without parsing them. */
    boolean isOwn(byte[] envelope) {
        return envelope.length > ownHead.length
                && Arrays.equals(envelope, 0, ownHead.length, ownHead, 0, ownHead.length);
    }

    /** Reads an envelope. It throws if anything that decides the audience is missing or unknown. */
    Opened open(String path, byte[] envelope) {
        JsonNode root = CommandJson.READER.read(envelope);
        int version = root.required("v").intValue();
        Assert.isTrue(
                version == VERSION, () -> "Its version is " + version + ", and this node reads version " + VERSION);
        return new Opened(
                CommandJson.text(root.required("node")),
                root.required("seq").longValue(),
                CommandJson.read(path, root));
    }

    record Opened(String node, long sequence, Command command) {}
}
