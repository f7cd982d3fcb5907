package io.github.wscds.client;

import io.github.wscds.internal.client.ClientCodec;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.transport.Frame;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** A channel on the JDK's WebSocket client. It pings a server that has gone quiet, since a dead link does not close. */
final class WebSocketChannel implements Channel, WebSocket.Listener {

    private static final Log logger = LogFactory.getLog(WebSocketChannel.class);
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    private final ClientCodec codec;
    private final Events events;
    private final StringBuilder text = new StringBuilder();
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final CompletableFuture<WebSocket> socket = new CompletableFuture<>();
    private final AtomicInteger quietPeriods = new AtomicInteger();

    /** The JDK takes one send at a time, so each waits for the one before. */
    private CompletableFuture<WebSocket> lastSend = socket;

    WebSocketChannel(URI url, Map<String, String> headers, ClientCodec codec, Events events) {
        this.codec = codec;
        this.events = events;
        WebSocket.Builder builder = HTTP.newWebSocketBuilder().connectTimeout(PATIENCE);
        headers.forEach(builder::header);
        if (codec.subprotocol() != null) {
            builder.subprotocols(codec.subprotocol());
        }
        var unused = builder.buildAsync(URI.create(url.toString().replaceFirst("^http", "ws")), this)
                .exceptionally(failure -> {
                    events.ended(
                            failure.getCause() instanceof WebSocketHandshakeException refusal
                                    ? "HTTP " + refusal.getResponse().statusCode()
                                    : failure.toString(),
                            false);
                    return null;
                });
    }

    @Override
    public synchronized CompletableFuture<Void> send(Message message) {
        Frame frame = codec.encode(message);
        lastSend = lastSend.thenCompose(open -> frame.kind() == Frame.Kind.TEXT
                ? open.sendText(frame.text(), true)
                : open.sendBinary(ByteBuffer.wrap(frame.bytes()), true));
        return lastSend.thenRun(() -> {});
    }

    @Override
    public synchronized void close() {
        var unused = lastSend.thenCompose(open -> open.sendClose(WebSocket.NORMAL_CLOSURE, ""));
    }

    @Override
    public void onOpen(WebSocket opened) {
        socket.complete(opened);
        events.opened();
        opened.request(Long.MAX_VALUE);
        watch(opened);
    }

    private void watch(WebSocket open) {
        CompletableFuture.delayedExecutor(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .execute(() -> {
                    if (quietPeriods.incrementAndGet() > 2 || open.isInputClosed()) {
                        open.abort();
                        events.ended("The server has gone silent", false);
                    } else {
                        var unused = open.sendPing(ByteBuffer.allocate(0));
                        watch(open);
                    }
                });
    }

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
        text.append(part);
        if (last) {
            receive(Frame.text(text.toString()));
            text.setLength(0);
        }
        return onPong(from, ByteBuffer.allocate(0));
    }

    @Override
    public @Nullable CompletionStage<?> onBinary(WebSocket from, ByteBuffer part, boolean last) {
        byte[] copy = new byte[part.remaining()];
        part.get(copy);
        bytes.writeBytes(copy);
        if (last) {
            receive(Frame.binary(bytes.toByteArray()));
            bytes.reset();
        }
        return onPong(from, part);
    }

    @Override
    public @Nullable CompletionStage<?> onPong(WebSocket from, ByteBuffer payload) {
        quietPeriods.set(0);
        return null;
    }

    private void receive(Frame frame) {
        try {
            events.received(codec.decode(frame));
        } catch (RuntimeException ex) {
            logger.warn("Skipped a frame from " + codec.path() + " that is not in the client's format", ex);
        }
    }

    @Override
    public @Nullable CompletionStage<?> onClose(WebSocket from, int code, String reason) {
        events.ended("Closed with " + code + " " + reason, code == WebSocket.NORMAL_CLOSURE || code >= 4000);
        return null;
    }

    @Override
    public void onError(WebSocket from, Throwable failure) {
        events.ended(failure.toString(), false);
    }
}
