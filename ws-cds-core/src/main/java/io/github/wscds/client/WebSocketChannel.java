package io.github.wscds.client;

import io.github.wscds.internal.client.ClientCodec;
import io.github.wscds.internal.client.MessageParts;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.transport.Frame;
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
final class WebSocketChannel extends MessageParts implements Channel {

    private static final Log logger = LogFactory.getLog(WebSocketChannel.class);
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    private final ClientCodec codec;
    private final Events events;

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
                    String reason = failure.toString();
                    if (failure.getCause() instanceof WebSocketHandshakeException refusal) {
                        reason = "HTTP " + refusal.getResponse().statusCode();
                        events.refused(refusal.getResponse().statusCode());
                    }
                    events.ended(reason, false);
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
        super.onOpen(opened);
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
    protected void heard() {
        quietPeriods.set(0);
    }

    @Override
    protected void received(Frame frame) {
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
