package io.github.wscds.internal.transport.websocket;

import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.LinkListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpUpgradeHandler;
import jakarta.websocket.CloseReason;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.Session;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.CompletionHandler;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.apache.tomcat.util.net.SocketWrapperBase;
import org.apache.tomcat.websocket.Constants;
import org.apache.tomcat.websocket.WsFrameBase;
import org.apache.tomcat.websocket.WsSession;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * Writes a batch of ready-made frames to Tomcat's socket in one asynchronous operation.
 *
 * <p>Tomcat's own batching encodes each message again for every recipient, and its flush blocks a thread for as long as
 * a client does not read. Its socket admits one write operation at a time, so the pongs and close frames that Tomcat
 * still sends itself never land inside a batch.
 */
final class TomcatLink extends JakartaLink {

    private static final @Nullable Field READER = field(WsSession.class, "wsFrame", WsFrameBase.class);
    private static final @Nullable Field TEXT = field(WsFrameBase.class, "messageBufferText", CharBuffer.class);
    private static final @Nullable Field BINARY = field(WsFrameBase.class, "messageBufferBinary", ByteBuffer.class);

    private static final Executor RETRY = CompletableFuture.delayedExecutor(5, TimeUnit.MILLISECONDS, Runnable::run);

    private static final CompletionHandler<Long, Completion> COMPLETION = new CompletionHandler<>() {
        @Override
        public void completed(Long bytes, Completion done) {
            done.completed(true);
        }

        @Override
        public void failed(Throwable error, Completion done) {
            done.completed(false);
        }
    };

    private @Nullable TomcatUpgradeHandler handler;
    private volatile boolean direct;

    private TomcatLink(LinkListener listener, LinkOptions options) {
        super(listener, options);
    }

    /** Keeps this class, and Tomcat's with it, from being loaded in another container. */
    static JakartaLink create(LinkListener listener, LinkOptions options) {
        return new TomcatLink(listener, options);
    }

    @Override
    boolean upgrade(
            Object container, HttpServletRequest request, HttpServletResponse response, @Nullable String subprotocol)
            throws IOException {
        HttpServletRequest intercepted = new HttpServletRequestWrapper(request) {
            @Override
            public <T extends HttpUpgradeHandler> T upgrade(Class<T> type) throws IOException, ServletException {
                handler = super.upgrade(TomcatUpgradeHandler.class);
                return type.cast(handler);
            }
        };
        return super.upgrade(container, intercepted, response, subprotocol);
    }

    @Override
    public void onOpen(Session session, EndpointConfig config) {
        // An extension transforms each frame, which only Tomcat's own path does.
        direct = socket().hasAsyncIO() && session.getNegotiatedExtensions().isEmpty();
        long timeout = options.sendTimeout().toMillis();
        session.getUserProperties().put(Constants.BLOCKING_SEND_TIMEOUT_PROPERTY, timeout);
        session.getUserProperties().put(Constants.SESSION_CLOSE_TIMEOUT_PROPERTY, timeout);
        releaseMessageBuffers(session);
        super.onOpen(session, config);
    }

    /**
     * Tomcat has allocated 24 KB for messages before an endpoint can ask for less, and keeps that until one of each kind
     * arrives, when it allocates anew. There is no API for this, so a Tomcat without these fields keeps its buffers.
     */
    private static void releaseMessageBuffers(Session session) {
        if (READER != null
                && TEXT != null
                && BINARY != null
                && ReflectionUtils.getField(READER, session) instanceof WsFrameBase reader) {
            ReflectionUtils.setField(TEXT, reader, CharBuffer.allocate(0));
            // Text passes through this one too, without it being resized.
            ReflectionUtils.setField(BINARY, reader, ByteBuffer.allocate(PART_SIZE));
        }
    }

    private static @Nullable Field field(Class<?> owner, String name, Class<?> type) {
        Field field = ReflectionUtils.findField(owner, name, type);
        return field != null && field.trySetAccessible() ? field : null;
    }

    @Override
    public void write(List<Frame> frames, Completion done) {
        if (direct) {
            write(FrameWriter.write(frames), done);
        } else {
            super.write(frames, done);
        }
    }

    private void write(ByteBuffer[] buffers, Completion done) {
        if (!nativeSession().isOpen()) {
            done.completed(false);
            return;
        }
        SocketWrapperBase.CompletionState state = socket().write(
                        SocketWrapperBase.BlockingMode.NON_BLOCK,
                        0,
                        TimeUnit.MILLISECONDS,
                        done,
                        SocketWrapperBase.COMPLETE_WRITE_WITH_COMPLETION,
                        COMPLETION,
                        buffers);
        if (state == SocketWrapperBase.CompletionState.INLINE) {
            FrameWriter.release(buffers);
        } else if (state == SocketWrapperBase.CompletionState.NOT_DONE) {
            // Tomcat is writing a control frame, and offers no callback for when it has finished.
            RETRY.execute(() -> write(buffers, done));
        }
    }

    @Override
    public void pause() {
        ((WsSession) nativeSession()).suspend();
    }

    @Override
    public void resume() {
        ((WsSession) nativeSession()).resume();
    }

    @Override
    public void abort() {
        // With the error set, the close frame fails at once instead of waiting behind a stuck write.
        socket().setError(new IOException("Aborted"));
        CloseReason reason = new CloseReason(CloseReason.CloseCodes.CLOSED_ABNORMALLY, "");
        options.blocking().execute(() -> ((WsSession) nativeSession()).doClose(reason, reason, true));
    }

    private SocketWrapperBase<?> socket() {
        return requireNonNull(handler).socket();
    }
}
