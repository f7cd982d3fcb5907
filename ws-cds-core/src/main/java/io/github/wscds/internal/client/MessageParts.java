package io.github.wscds.internal.client;

import io.github.wscds.internal.transport.Frame;
import java.io.ByteArrayOutputStream;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Puts together the parts in which the JDK's WebSocket client hands over a message. */
public abstract class MessageParts implements WebSocket.Listener {

    private final StringBuilder text = new StringBuilder();

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    protected abstract void received(Frame frame);

    /** Something has arrived, be it a part of a message. */
    protected void heard() {}

    @Override
    public void onOpen(WebSocket socket) {
        socket.request(Long.MAX_VALUE);
    }

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
        heard();
        text.append(part);
        if (last) {
            received(Frame.text(text.toString()));
            text.setLength(0);
        }
        return null;
    }

    @Override
    public @Nullable CompletionStage<?> onBinary(WebSocket socket, ByteBuffer part, boolean last) {
        heard();
        byte[] copy = new byte[part.remaining()];
        part.get(copy);
        bytes.writeBytes(copy);
        if (last) {
            received(Frame.binary(bytes.toByteArray()));
            bytes.reset();
        }
        return null;
    }

    @Override
    public @Nullable CompletionStage<?> onPong(WebSocket socket, ByteBuffer payload) {
        heard();
        return null;
    }
}
