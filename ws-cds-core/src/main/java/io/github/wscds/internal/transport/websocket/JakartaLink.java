package io.github.wscds.internal.transport.websocket;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.Link;
import io.github.wscds.internal.transport.LinkListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.websocket.CloseReason;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.Extension;
import jakarta.websocket.PongMessage;
import jakarta.websocket.RemoteEndpoint;
import jakarta.websocket.SendHandler;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerContainer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.log.LogMessage;
import org.springframework.web.socket.server.standard.ServerEndpointRegistration;

/**
 * The portable link, on the Jakarta WebSocket API alone. That API has no way to flush a batch without blocking, so each
 * frame is a write of its own, and no way to stop reading but to hold the thread that reads. Containers need the class to be public.
 */
public class JakartaLink extends Endpoint implements Link {

    private static final Log logger = LogFactory.getLog(JakartaLink.class);

    /** Messages are assembled from parts, so the container's buffers can be small. */
    static final int PART_SIZE = 1024;

    final LinkOptions options;
    private final LinkListener listener;
    private volatile @Nullable Session session;
    private volatile @Nullable CountDownLatch paused;

    JakartaLink(LinkListener listener, LinkOptions options) {
        this.listener = listener;
        this.options = options;
    }

    boolean upgrade(
            Object container, HttpServletRequest request, HttpServletResponse response, @Nullable String subprotocol)
            throws IOException {
        // Containers keep sessions by the path given here, so it is a constant and not the client's URI.
        ServerEndpointRegistration endpoint = new ServerEndpointRegistration("/ws-cds", this) {
            @Override
            public String getNegotiatedSubprotocol(List<String> supported, List<String> requested) {
                return requireNonNullElse(subprotocol, "");
            }

            @Override
            public List<Extension> getNegotiatedExtensions(List<Extension> installed, List<Extension> requested) {
                return options.compression() ? super.getNegotiatedExtensions(installed, requested) : List.of();
            }
        };

        try {
            ((ServerContainer) container).upgradeHttpToWebSocket(request, response, endpoint, Map.of());
        } catch (DeploymentException ex) {
            throw new IOException("The container refused the endpoint", ex);
        }
        return response.getStatus() < HttpServletResponse.SC_BAD_REQUEST;
    }

    @Override
    public void onOpen(Session session, EndpointConfig config) {
        this.session = session;
        session.setMaxIdleTimeout(0);
        session.setMaxTextMessageBufferSize(PART_SIZE);
        session.setMaxBinaryMessageBufferSize(PART_SIZE);
        MessageAssembler assembler = new MessageAssembler(listener, options.messageSize());
        session.addMessageHandler(String.class, (part, last) -> {
            assembler.text(part, last);
            holdWhilePaused();
        });
        session.addMessageHandler(ByteBuffer.class, (part, last) -> {
            assembler.binary(part, last);
            holdWhilePaused();
        });
        session.addMessageHandler(PongMessage.class, pong -> listener.heard());
        listener.opened(this);
    }

    @Override
    public void onClose(Session session, CloseReason reason) {
        listener.closed(Closing.reported(reason.getCloseCode().getCode(), reason.getReasonPhrase()));
    }

    @Override
    public void onError(Session session, Throwable error) {
        logger.debug(LogMessage.format("%s failed", listener), error);
    }

    @Override
    public void write(List<Frame> frames, Completion done) {
        CompletableFuture<?> written = CompletableFuture.completedFuture(null);
        for (Frame frame : frames) {
            written = written.thenCompose(previous -> send(frame));
        }
        var unused = written.whenComplete((result, error) -> done.completed(error == null));
    }

    private CompletableFuture<Frame> send(Frame frame) {
        CompletableFuture<Frame> sent = new CompletableFuture<>();
        SendHandler handler = result -> {
            if (result.isOK()) {
                sent.complete(frame);
            } else {
                sent.completeExceptionally(result.getException());
            }
        };
        RemoteEndpoint.Async remote = nativeSession().getAsyncRemote();
        switch (frame.kind()) {
            case TEXT -> remote.sendText(frame.text(), handler);
            case BINARY -> remote.sendBinary(ByteBuffer.wrap(frame.bytes()), handler);
            case PING ->
                options.blocking().execute(() -> {
                    try {
                        remote.sendPing(ByteBuffer.wrap(frame.bytes()));
                        sent.complete(frame);
                    } catch (IOException | RuntimeException ex) {
                        sent.completeExceptionally(ex);
                    }
                });
        }
        return sent;
    }

    @Override
    public void pause() {
        paused = new CountDownLatch(1);
    }

    @Override
    public void resume() {
        requireNonNull(paused).countDown();
    }

    private void holdWhilePaused() {
        CountDownLatch resumed = paused;
        try {
            if (resumed != null) {
                resumed.await();
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close(Closing closing) {
        options.blocking().execute(() -> {
            try {
                nativeSession().close(new CloseReason(closing::code, closing.reason()));
            } catch (IOException | RuntimeException ex) {
                onError(nativeSession(), ex);
            }
        });
    }

    @Override
    public void abort() {
        close(new Closing(CloseReason.CloseCodes.GOING_AWAY.getCode(), ""));
    }

    @Override
    public Session nativeSession() {
        return requireNonNull(session);
    }
}
