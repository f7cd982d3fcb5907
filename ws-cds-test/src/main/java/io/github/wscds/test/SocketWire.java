package io.github.wscds.test;

import io.github.wscds.internal.client.MessageParts;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.web.server.ResponseStatusException;

/** A real WebSocket, on the JDK's client. */
final class SocketWire implements Wire {

    private static final HttpClient HTTP = HttpClient.newHttpClient();

    private final WebSocket socket;

    /** Connects, or throws a {@link ResponseStatusException} with the status of the refusal. */
    SocketWire(URI url, HttpHeaders headers, @Nullable String subprotocol, Duration timeout, Listener client) {
        WebSocket.Builder builder = HTTP.newWebSocketBuilder().connectTimeout(timeout);
        headers.toSingleValueMap().forEach(builder::header);
        if (subprotocol != null) {
            builder.subprotocols(subprotocol);
        }
        try {
            this.socket = builder.buildAsync(url, new Reader(client)).join();
        } catch (CompletionException ex) {
            throw ex.getCause() instanceof WebSocketHandshakeException refusal
                    ? new ResponseStatusException(
                            HttpStatusCode.valueOf(refusal.getResponse().statusCode()), null, ex)
                    : ex;
        }
    }

    @Override
    public synchronized void send(Frame frame) {
        // A send fails if the server has closed, which the next expectation reports.
        (frame.kind() == Frame.Kind.TEXT
                        ? socket.sendText(frame.text(), true)
                        : socket.sendBinary(ByteBuffer.wrap(frame.bytes()), true))
                .exceptionally(closed -> socket)
                .join();
    }

    @Override
    public synchronized void close() {
        socket.sendClose(WebSocket.NORMAL_CLOSURE, "")
                .exceptionally(closed -> socket)
                .join();
    }

    @Override
    public void terminate() {
        socket.abort();
    }

    private static final class Reader extends MessageParts {

        private final Listener client;

        Reader(Listener client) {
            this.client = client;
        }

        @Override
        protected void received(Frame frame) {
            client.received(frame);
        }

        @Override
        public @Nullable CompletionStage<?> onClose(WebSocket socket, int code, String reason) {
            client.closed(new Closing(code, reason));
            return null;
        }

        @Override
        public void onError(WebSocket socket, Throwable failure) {
            client.closed(Closing.BROKEN);
        }
    }
}
