package io.github.wscds.internal.transport.engineio;

import io.github.wscds.internal.transport.Frame;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.springframework.util.StringUtils;

/** Engine.IO's packets, and how polling joins them into one body. */
final class Packets {

    static final Frame CLOSE = Frame.text("1");
    static final Frame PING = Frame.text("2");
    static final Frame NOOP = Frame.text("6");

    private static final byte SEPARATOR = 0x1E;

    private Packets() {}

    static byte[] join(List<Frame> frames) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        for (Frame frame : frames) {
            if (body.size() > 0) {
                body.write(SEPARATOR);
            }
            body.writeBytes(asText(frame).bytes());
        }
        return body.toByteArray();
    }

    /**
     * Splits a body.
     *
     * @throws IllegalArgumentException if a binary packet is not Base64
     */
    static List<Frame> split(byte[] body) {
        List<Frame> frames = new ArrayList<>();
        int start = 0;
        for (int end = 0; end <= body.length; end++) {
            if (end == body.length || body[end] == SEPARATOR) {
                frames.add(fromText(Frame.text(Arrays.copyOfRange(body, start, end))));
                start = end + 1;
            }
        }
        return frames;
    }

    /** Returns a packet for a carrier without binary frames. */
    static Frame asText(Frame packet) {
        return packet.kind() == Frame.Kind.BINARY
                ? Frame.text("b" + Base64.getEncoder().encodeToString(packet.bytes()))
                : packet;
    }

    /**
     * Reverses {@link #asText}. Like Node's server, it takes line breaks, which the Java client writes, and the URL alphabet.
     *
     * @throws IllegalArgumentException if a binary packet is not Base64
     */
    static Frame fromText(Frame packet) {
        if (packet.kind() != Frame.Kind.TEXT || packet.size() == 0 || packet.bytes()[0] != 'b') {
            return packet;
        }
        String base64 = StringUtils.deleteAny(packet.text().substring(1), " \t\r\n");
        return Frame.binary(Base64.getDecoder().decode(base64.replace('-', '+').replace('_', '/')));
    }
}
