package io.github.wscds.spi;

import static java.nio.charset.StandardCharsets.UTF_8;

/** One WebSocket message, as text or bytes. Its bytes are shared among recipients, and must not be changed. */
public final class WsFrame {

    private final byte[] bytes;
    private final boolean text;

    private WsFrame(byte[] bytes, boolean text) {
        this.bytes = bytes;
        this.text = text;
    }

    /** Creates a text frame. */
    public static WsFrame text(String text) {
        return utf8(text.getBytes(UTF_8));
    }

    /** Creates a text frame from bytes that are valid UTF-8. */
    public static WsFrame utf8(byte[] text) {
        return new WsFrame(text, true);
    }

    /** Creates a binary frame. */
    public static WsFrame binary(byte[] bytes) {
        return new WsFrame(bytes, false);
    }

    /** Tells whether this is a text frame. */
    public boolean isText() {
        return text;
    }

    /** Returns the content, which for a text frame is UTF-8. */
    public byte[] bytes() {
        return bytes;
    }

    /** Returns the content as text. */
    public String asText() {
        return new String(bytes, UTF_8);
    }
}
