package io.github.wscds.internal.transport.websocket;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.LinkListener;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Joins the parts of a message. Containers allocate a buffer of the largest whole message for every connection, so links
 * take parts instead, and only a connection in the middle of a large message holds memory for it.
 */
final class MessageAssembler {

    private final LinkListener listener;
    private final long limit;
    private @Nullable ByteArrayOutputStream parts;
    private boolean oversized;

    MessageAssembler(LinkListener listener, long limit) {
        this.listener = listener;
        this.limit = limit;
    }

    /** Containers decode whole code points, so a part never ends in half a surrogate pair. */
    void text(String part, boolean last) {
        byte[] whole = append(part.getBytes(UTF_8), last);
        if (whole != null) {
            listener.received(Frame.text(whole));
        }
    }

    void binary(ByteBuffer part, boolean last) {
        byte[] bytes = new byte[part.remaining()];
        part.get(bytes);
        byte[] whole = append(bytes, last);
        if (whole != null) {
            listener.received(Frame.binary(whole));
        }
    }

    private byte @Nullable [] append(byte[] part, boolean last) {
        if (oversized) {
            return null;
        }
        listener.heard();
        if ((parts == null ? 0L : parts.size()) + part.length > limit) {
            oversized = true;
            parts = null;
            listener.oversized();
            return null;
        }
        if (last && parts == null) {
            return part;
        }
        ByteArrayOutputStream joined = parts != null ? parts : new ByteArrayOutputStream();
        joined.writeBytes(part);
        parts = last ? null : joined;
        return last ? joined.toByteArray() : null;
    }
}
