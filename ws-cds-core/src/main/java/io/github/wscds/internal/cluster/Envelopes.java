package io.github.wscds.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.wscds.Audience;
import io.github.wscds.Operator;
import io.github.wscds.internal.delivery.Address;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Selector;
import io.github.wscds.internal.format.JsonReader;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.transport.Closing;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.springframework.util.Assert;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Writes commands as JSON, and reads them back. This is a stored format, described in {@code docs/redis.md}: a field may
 * be added only if a node that ignores it does no harm, and anything else needs a new version.
 */
public final class Envelopes {

    static final int VERSION = 1;

    /** Deeper than Jackson writes by default, so that whatever one node can send another can read. */
    private static final int MAX_DEPTH = 1000;

    /** Covers the version, the node, the sequence number and the name of the command. */
    private static final int HEAD_BYTES = 96;

    private static final JsonReader READER = new JsonReader(MAX_DEPTH);

    private final byte[] ownHead;

    Envelopes(String node) {
        this.ownHead = ("{\"v\":" + VERSION + ",\"node\":\"" + node + "\",\"seq\":").getBytes(UTF_8);
    }

    /** Writes all that does not depend on the sequence number, so that this can happen outside of any lock. */
    static byte[] body(Command command) {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        if (command.action() instanceof Command.Send send) {
            send.message().writeTo(root.putObject("send"));
        } else if (command.action() instanceof Command.Enter enter) {
            enter.contexts().forEach(root.putArray("enter")::add);
        } else if (command.action() instanceof Command.Exit exit) {
            exit.contexts().forEach(root.putArray("exit")::add);
        } else if (command.action() instanceof Command.Disconnect disconnect) {
            root.putObject("disconnect")
                    .put("code", disconnect.closing().code())
                    .put("reason", disconnect.closing().reason());
        }
        root.put("tenant", command.address().tenant());
        write(command.selector().include(), root.putObject("include"));
        write(command.selector().exclude(), root.putObject("exclude"));
        root.put("sender", Objects.toString(command.selector().sender(), null));
        command.trace()
                .forEach((name, value) -> root.withObjectProperty("trace").put(name, value));
        // Not the application's mapper: one that leaves out empty arrays would turn "nobody" into "everyone".
        return JsonMapper.shared().writeValueAsBytes(root);
    }

    /** Writes a command for the outbox: an envelope without its version, node and sequence number. */
    public static String write(Command command) {
        return new String(body(command), UTF_8);
    }

    public static Command read(String path, String command) {
        return command(path, READER.read(command.getBytes(UTF_8)));
    }

    /** Returns an envelope that is outside any sequence. Every node takes it, and knows a repeat by the event's id. */
    public static byte[] unsequenced(Command command) {
        return new Envelopes("outbox").seal(0, body(command));
    }

    byte[] seal(long sequence, byte[] body) {
        byte[] number = (sequence + ",").getBytes(UTF_8);
        return ByteBuffer.allocate(ownHead.length + number.length + body.length - 1)
                .put(ownHead)
                .put(number)
                .put(body, 1, body.length - 1)
                .array();
    }

    /** Tells an event from a command by the start of an envelope that this node has written. */
    public static boolean isEvent(byte[] envelope) {
        return new String(envelope, 0, Math.min(envelope.length, HEAD_BYTES), UTF_8).contains(",\"send\":");
    }

    /** Recognizes this node's own envelopes without parsing them. */
    boolean isOwn(byte[] envelope) {
        return envelope.length > ownHead.length
                && Arrays.equals(envelope, 0, ownHead.length, ownHead, 0, ownHead.length);
    }

    /** Reads an envelope. It throws if anything that decides the audience is missing or unknown. */
    Opened open(String path, byte[] envelope) {
        JsonNode root = READER.read(envelope);
        int version = root.required("v").intValue();
        Assert.isTrue(
                version == VERSION, () -> "Its version is " + version + ", and this node reads version " + VERSION);
        return new Opened(text(root.required("node")), root.required("seq").longValue(), command(path, root));
    }

    private static Command command(String path, JsonNode root) {
        String sender = root.required("sender").stringValue();
        Selector selector = new Selector(
                filter(root.required("include")),
                filter(root.required("exclude")),
                sender == null ? null : UUID.fromString(sender));
        Map<String, String> trace = new HashMap<>();
        root.path("trace").forEachEntry((name, value) -> trace.put(name, value.asString("")));
        return new Command(new Address(path, root.required("tenant").stringValue()), selector, action(root), trace);
    }

    private static void write(Selector.Filter filter, ObjectNode target) {
        target.put("operator", filter.operator().name());
        ObjectNode layers = target.putObject("layers");
        filter.layers().forEach((layer, values) -> values.forEach(layers.putArray(layer.name())::add));
    }

    private static Selector.Filter filter(JsonNode source) {
        Assert.isTrue(source.path("layers").isObject(), "A filter has no layers");
        Map<Audience.Layer, Set<String>> layers = new EnumMap<>(Audience.Layer.class);
        source.get("layers").forEachEntry((layer, values) -> layers.put(Audience.Layer.valueOf(layer), texts(values)));
        return new Selector.Filter(layers, Operator.valueOf(text(source.required("operator"))));
    }

    private static Command.Action action(JsonNode root) {
        if (root.has("send")) {
            return new Command.Send(Message.readFrom(root.get("send")));
        }
        if (root.has("enter")) {
            return new Command.Enter(texts(root.get("enter")));
        }
        if (root.has("exit")) {
            return new Command.Exit(texts(root.get("exit")));
        }
        Assert.isTrue(root.has("disconnect"), "It holds no command that this node knows");
        JsonNode closing = root.get("disconnect");
        return new Command.Disconnect(
                Closing.of(closing.required("code").intValue(), text(closing.required("reason"))));
    }

    private static Set<String> texts(JsonNode array) {
        Assert.isTrue(array.isArray(), "A list of values is not an array");
        return array.valueStream().map(Envelopes::text).collect(Collectors.toSet());
    }

    private static String text(JsonNode value) {
        Assert.isTrue(value.isString(), "A value is not a string");
        return value.stringValue();
    }

    record Opened(String node, long sequence, Command command) {}
}
