package io.github.wscds.internal.dispatch.conversation;

import static java.util.Objects.requireNonNull;

import io.github.wscds.PcpFrame;
import io.github.wscds.WsCloseException;
import io.github.wscds.WsConnection;
import io.github.wscds.WsException;
import io.github.wscds.WsRawHandler;
import io.github.wscds.WsRawSocket;
import io.github.wscds.internal.dispatch.connection.Connection;
import io.github.wscds.internal.dispatch.connection.ConnectionView;
import io.github.wscds.internal.dispatch.connection.Conversation;
import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.identity.Callers;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.spi.WsMessage;
import java.util.Map;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.log.LogMessage;

/** A connection to a raw endpoint. */
public final class RawConversation extends ConnectionView implements Conversation, WsRawSocket {

    private static final Log logger = LogFactory.getLog(RawConversation.class);

    private final WsRawHandler handler;
    private final Map<String, String> pathVariables;
    private final boolean pcp;
    private final Callers callers;

    public RawConversation(
            Connection connection,
            WsRawHandler handler,
            Map<String, String> pathVariables,
            boolean pcp,
            Callers callers) {
        super(connection);
        this.handler = handler;
        this.pathVariables = Map.copyOf(pathVariables);
        this.pcp = pcp;
        this.callers = callers;
    }

    @Override
    public void connected() {
        run(() -> handler.onConnect(this));
    }

    @Override
    public WsConnection view() {
        return this;
    }

    @Override
    public @Nullable Runnable arrived(Frame frame) {
        try {
            connection.takeMessageToken();
        } catch (WsException refusal) {
            // There is no envelope to refuse one message with, and skipping it would corrupt the protocol.
            connection.closeWhenHandled(Closing.of(1008, "Too many messages"));
            return null;
        }
        return () -> run(() -> {
            if (pcp) {
                handler.onPcp(this, parse(frame));
            } else if (frame.kind() == Frame.Kind.TEXT) {
                handler.onText(this, frame.text());
            } else {
                handler.onBinary(this, frame.bytes());
            }
        });
    }

    private PcpFrame parse(Frame frame) {
        try {
            return PcpFrame.parse(frame.text());
        } catch (WsException ex) {
            send(PcpFrame.text("")
                    .with("pcp-action", WsMessage.ERROR)
                    .with("code", ex.getCode())
                    .with("message", requireNonNull(ex.getMessage())));
            throw ex;
        }
    }

    @Override
    public void disconnected(Closing closing) {
        run(() -> handler.onClose(this, closing.code(), closing.reason()));
    }

    @Override
    public Format format(@Nullable String preferred) {
        throw new IllegalStateException("No event is addressed to a raw endpoint");
    }

    private void run(Work work) {
        callers.runAs(this, connection.login(), () -> {
            Throwable failure = attempt(work);
            if (failure != null) {
                attempt(() -> handler.onError(this, failure));
            }
        });
    }

    private @Nullable Throwable attempt(Work work) {
        try {
            work.run();
            return null;
        } catch (WsCloseException close) {
            connection.dismiss(Closing.of(close));
            return null;
        } catch (WsException refusal) {
            logger.debug(LogMessage.format("%s is refused", connection), refusal);
            return refusal;
        } catch (Throwable failure) {
            logger.error(connection + " failed" + Remedies.of(failure), failure);
            return failure;
        }
    }

    @Override
    public Map<String, String> pathVariables() {
        return pathVariables;
    }

    @Override
    public boolean isPcp() {
        return pcp;
    }

    @Override
    public void send(String text) {
        connection.sender().sendOwn(Frame.text(pcp ? PcpFrame.text(text).toString() : text));
    }

    @Override
    public void send(byte[] bytes) {
        connection.sender().sendOwn(pcp ? Frame.text(PcpFrame.binary(bytes).toString()) : Frame.binary(bytes.clone()));
    }

    @Override
    public void send(PcpFrame frame) {
        connection.sender().sendOwn(Frame.text(frame.toString()));
    }

    @Override
    public long unsentBytes() {
        return connection.queue().unsentBytes();
    }

    @Override
    public void terminate() {
        connection.terminate();
    }
}
