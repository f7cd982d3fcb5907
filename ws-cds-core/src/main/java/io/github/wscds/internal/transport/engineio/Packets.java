package io.github.wscds.internal.transport.engineio;

import io.github.wscds.internal.transport.Frame;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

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
            if (frame.kind() == Frame.Kind.BINARY) {
                body.write('b');
                body.writeBytes(Base64.getEncoder().encode(frame.bytes()));
            } else {
                body.writeBytes(frame.bytes());
            }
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
                frames.add(
                        end > start && body[start] == 'b'
                                ? Frame.binary(Base64.getDecoder().decode(Arrays.copyOfRange(body, start + 1, end)))
                                : Frame.text(Arrays.copyOfRange(body, start, end)));
                start = end + 1;
            }
        }
        return frames;
    }
}
