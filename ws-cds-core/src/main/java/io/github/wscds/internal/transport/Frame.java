package io.github.wscds.internal.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One whole message on the wire. A broadcast shares one frame among all its recipients, so each representation is
 * computed at most about once, and nobody may change the bytes.
 */
public final class Frame {

    /** Asks the client for a sign of life, in whatever way the transport does that. */
    public static final Frame PING = new Frame(Kind.PING, new byte[0]);

    private final Kind kind;
    private final byte[] bytes;
    private final List<Frame> attachments;
    private final @Nullable Object parsed;
    private @Nullable String text;

    private Frame(Kind kind, byte[] bytes) {
        this(kind, bytes, List.of(), null);
    }

    private Frame(Kind kind, byte[] bytes, List<Frame> attachments, @Nullable Object parsed) {
        this.attachments = attachments;
        this.parsed = parsed;
        this.kind = kind;
        this.bytes = bytes;
    }

    public static Frame text(String text) {
        return text(text.getBytes(UTF_8));
    }

    public static Frame text(byte[] utf8) {
        return new Frame(Kind.TEXT, utf8);
    }

    public static Frame binary(byte[] bytes) {
        return new Frame(Kind.BINARY, bytes);
    }

    public Kind kind() {
        return kind;
    }

    public byte[] bytes() {
        return bytes;
    }

    /** Returns the number of bytes, with those of the attachments. */
    public int size() {
        int size = bytes.length;
        for (int i = 0; i < attachments.size(); i++) {
            size += attachments.get(i).size();
        }
        return size;
    }

    /** Returns a frame that is one unit with the binary frames behind it. Only Socket.IO has such. */
    public Frame withAttachments(List<Frame> following) {
        return new Frame(kind, bytes, List.copyOf(following), parsed);
    }

    public List<Frame> attachments() {
        return attachments;
    }

    /** Returns a frame that carries what its transport has already made of it, so that it is not parsed twice. */
    public Frame withParsed(Object form) {
        return new Frame(kind, bytes, attachments, form);
    }

    public @Nullable Object parsed() {
        return parsed;
    }

    public String text() {
        String decoded = text;
        if (decoded == null) {
            decoded = new String(bytes, UTF_8);
            text = decoded;
        }
        return decoded;
    }

    /** The kinds of frame, with their opcodes in RFC 6455. */
    public enum Kind {
        TEXT(0x1),
        BINARY(0x2),
        PING(0x9);

        private final byte opcode;

        Kind(int opcode) {
            this.opcode = (byte) opcode;
        }

        public byte opcode() {
            return opcode;
        }
    }
}
