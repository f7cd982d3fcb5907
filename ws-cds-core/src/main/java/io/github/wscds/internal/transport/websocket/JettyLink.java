package io.github.wscds.internal.transport.websocket;

import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.Link;
import io.github.wscds.internal.transport.LinkListener;
import io.github.wscds.internal.transport.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.eclipse.jetty.ee11.websocket.server.JettyWebSocketCreator;
import org.eclipse.jetty.ee11.websocket.server.JettyWebSocketServerContainer;
import org.eclipse.jetty.websocket.api.Callback;
import org.eclipse.jetty.websocket.api.Session;
import org.eclipse.jetty.websocket.common.WebSocketSession;
import org.eclipse.jetty.websocket.core.CoreSession;
import org.jspecify.annotations.Nullable;
import org.springframework.core.log.LogMessage;
import org.springframework.http.HttpStatus;

/**
 * The link on Jetty, whose core session batches frames without blocking, and which reads only on demand. Jetty needs
 * the class to be public.
 */
public final class JettyLink implements Session.Listener, Link {

    private static final Log logger = LogFactory.getLog(JettyLink.class);

    private static final int OUTPUT_BUFFER = 32 * 1024;

    private final LinkListener listener;
    private final LinkOptions options;
    private final MessageAssembler assembler;
    private final AtomicReference<Reading> reading = new AtomicReference<>(Reading.ON);
    private volatile @Nullable Session session;

    JettyLink(LinkListener listener, LinkOptions options) {
        this.listener = listener;
        this.options = options;
        this.assembler = new MessageAssembler(listener, options.messageSize());
    }

    boolean upgrade(HttpServletRequest request, HttpServletResponse response, @Nullable String subprotocol)
            throws IOException {
        JettyWebSocketCreator creator = (upgradeRequest, upgradeResponse) -> {
            if (subprotocol != null) {
                upgradeResponse.setAcceptedSubProtocol(subprotocol);
            }
            upgradeResponse.setExtensions(upgradeRequest.getExtensions().stream()
                    .filter(offer -> options.compression() && offer.getName().equals("permessage-deflate"))
                    .toList());
            return this;
        };
        if (!JettyWebSocketServerContainer.getContainer(request.getServletContext())
                .upgrade(creator, request, response)) {
            throw new Refusal(HttpStatus.BAD_REQUEST, "This is not a WebSocket handshake", Refusal.PROXY);
        }
        return true;
    }

    @Override
    public void onWebSocketOpen(Session session) {
        this.session = session;
        session.setIdleTimeout(Duration.ZERO);
        // The assembler holds the limit, so that a breach is logged and counted as on any container.
        session.setMaxTextMessageSize(-1);
        session.setMaxBinaryMessageSize(-1);
        session.setOutputBufferSize(OUTPUT_BUFFER);
        listener.opened(this);
        demand();
    }

    @Override
    public void onWebSocketPartialText(String part, boolean last) {
        assembler.text(part, last);
        demand();
    }

    @Override
    public void onWebSocketPartialBinary(ByteBuffer part, boolean last, Callback callback) {
        assembler.binary(part, last);
        callback.succeed();
        demand();
    }

    @Override
    public void onWebSocketPong(ByteBuffer payload) {
        listener.heard();
        demand();
    }

    @Override
    public void onWebSocketError(Throwable error) {
        logger.debug(LogMessage.format("%s failed", listener), error);
    }

    @Override
    public void onWebSocketClose(int code, @Nullable String reason, Callback callback) {
        listener.closed(Closing.reported(code, reason));
        callback.succeed();
    }

    @Override
    public void write(List<Frame> frames, Completion done) {
        CoreSession core = ((WebSocketSession) nativeSession()).getCoreSession();
        int last = frames.size() - 1;
        for (int i = 0; i < last; i++) {
            core.sendFrame(toJetty(frames.get(i)), org.eclipse.jetty.util.Callback.NOOP, true);
        }
        core.sendFrame(
                toJetty(frames.get(last)),
                org.eclipse.jetty.util.Callback.from(() -> done.completed(true), error -> done.completed(false)),
                false);
    }

    private static org.eclipse.jetty.websocket.core.Frame toJetty(Frame frame) {
        return new org.eclipse.jetty.websocket.core.Frame(frame.kind().opcode(), ByteBuffer.wrap(frame.bytes()));
    }

    @Override
    public void pause() {
        reading.set(Reading.PAUSING);
    }

    @Override
    public void resume() {
        if (reading.getAndSet(Reading.ON) == Reading.PAUSED) {
            nativeSession().demand();
        }
    }

    private void demand() {
        if (!reading.compareAndSet(Reading.PAUSING, Reading.PAUSED)) {
            nativeSession().demand();
        }
    }

    @Override
    public void close(Closing closing) {
        nativeSession().close(closing.code(), closing.reason(), Callback.NOOP);
    }

    @Override
    public void abort() {
        nativeSession().disconnect();
    }

    @Override
    public Session nativeSession() {
        return requireNonNull(session);
    }

    /** Jetty allows one open demand, so whichever of the reader and {@link #resume} comes second makes it. */
    private enum Reading {
        ON,
        PAUSING,
        PAUSED
    }
}
