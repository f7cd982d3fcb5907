package io.github.wscds.internal.dispatch;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.WsConnectedEvent;
import io.github.wscds.WsConnection;
import io.github.wscds.WsDisconnectedEvent;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.internal.contract.ContractFactory;
import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.format.MalformedFrameException;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.format.WsKitFormat;
import io.github.wscds.internal.model.EventNames;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.spi.WsMessage;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;

/** A connection to a service: turns its frames into calls, and tells the application of its beginning and its end. */
final class EventConversation implements Conversation {

    /** A tree takes many times the memory of its text, so a frame above this size waits as text and is parsed again. */
    private static final int KEPT_PARSED = 16 * 1024;

    private final Connection connection;
    private final Service service;
    private final Function<@Nullable String, Format> formats;
    private final Format format;
    private final Dispatcher shared;
    private final DefaultSocket socket;
    private final Calls calls;
    private final @Nullable Enforcement enforcement;
    private final Queue<Call> renewals = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean renewing = new AtomicBoolean();
    private boolean refused;

    /**
     * Creates the conversation.
     *
     * @param formats gives the connection's format for an event, which may prefer one
     */
    EventConversation(
            Connection connection, Service service, Function<@Nullable String, Format> formats, Dispatcher shared) {
        this.connection = connection;
        this.service = service;
        this.formats = formats;
        this.format = formats.apply(null);
        this.shared = shared;
        this.socket = new DefaultSocket(connection, shared.emitter(), shared.contexts(), shared.handlers());
        this.calls = new Calls(socket, shared);
        this.enforcement = service.terms().mode() == ContractFactory.Mode.OFF
                ? null
                : new Enforcement(connection, service.terms());
    }

    @Override
    public @Nullable Enforcement enforcement() {
        return enforcement;
    }

    @Override
    public WsConnection view() {
        return socket;
    }

    @Override
    public Format format(@Nullable String preferred) {
        return preferred == null ? format : formats.apply(preferred);
    }

    @Override
    public void connected() {
        if (enforcement != null && !enforcement.admits()) {
            refused = true;
            return;
        }
        notify(WsMessage.of(EventNames.CONNECT, MissingNode.getInstance()));
        if (!refused) {
            tell(EventNames.CONNECT, () -> shared.events().publishEvent(new WsConnectedEvent(socket)));
        }
    }

    @Override
    public void disconnected(Closing closing) {
        String reason = closing.reason().isEmpty() ? Integer.toString(closing.code()) : closing.reason();
        WsDisconnectedEvent event = new WsDisconnectedEvent(socket, closing.code(), reason);
        if (!refused && enforcement != null) {
            enforcement.ended();
        }
        if (!refused) {
            notify(WsMessage.of(
                    EventNames.DISCONNECT,
                    JsonNodeFactory.instance
                            .objectNode()
                            .put("code", closing.code())
                            .put("reason", reason)));
        }
        socket.end(event).forEach(listener -> tell(EventNames.DISCONNECT, () -> listener.accept(event)));
        if (!refused) {
            tell(EventNames.DISCONNECT, () -> shared.events().publishEvent(event));
        }
    }

    @Override
    public void closing() {
        calls.abandonAll();
    }

    @Override
    public void whenIdle(Runnable task) {
        calls.whenIdle(task);
    }

    @Override
    public int openCalls() {
        return calls.size();
    }

    @Override
    public @Nullable Runnable arrived(Frame frame) {
        WsMessage message;
        try {
            message = format.decode(frame);
        } catch (RuntimeException ex) {
            JsonNode id = ex instanceof MalformedFrameException malformed ? malformed.id() : null;
            Call call = call(WsMessage.of("", MissingNode.getInstance()).withId(id));
            return admit(call, false) ? () -> calls.fail(call, ex) : null;
        }
        if (message.event().equals(WsMessage.CANCEL)) {
            calls.cancel(message.id());
            return null;
        }
        Call call = new Call(
                calls,
                message,
                frame.size() > KEPT_PARSED ? () -> format.decode(frame) : () -> message,
                timeout(message));
        if (message.event().equals(EventNames.AUTH)) {
            return admit(call, call.id() != null) ? renewAhead(call) : null;
        }
        if (!message.event().equals(WsKitFormat.HEARTBEAT)) {
            return admit(call, call.id() != null) ? () -> handle(call) : null;
        }
        if (admit(call, false)) {
            call.end(Message.of(WsMessage.of(WsKitFormat.HEARTBEAT, MissingNode.getInstance())));
        }
        return null;
    }

    /**
     * A renewal must not wait for a slow handler while the old token runs out. It also keeps its place in the inbox,
     * so that the messages behind it see the new login.
     */
    private Runnable renewAhead(Call call) {
        renewals.add(call);
        if (renewing.compareAndSet(false, true)) {
            calls.runAside(() -> {
                do {
                    renewAll();
                    renewing.set(false);
                } while (!renewals.isEmpty() && renewing.compareAndSet(false, true));
            });
        }
        return this::renewAll;
    }

    private void renewAll() {
        synchronized (renewals) {
            for (Call call = renewals.poll(); call != null; call = renewals.poll()) {
                renew(call);
            }
        }
    }

    private void renew(Call call) {
        attempt(call, () -> {
            if (!call.isAnswered()) {
                shared.gate()
                        .renew(
                                connection,
                                service.model().requires(),
                                call.data().path("token").stringValue(""));
                calls.succeed(call, null, MissingNode.getInstance());
            }
        });
    }

    private boolean admit(Call call, boolean open) {
        try {
            connection.takeMessageToken();
            if (open) {
                calls.open(call);
            }
            return true;
        } catch (WsException refusal) {
            calls.fail(call, refusal);
            return false;
        }
    }

    /** A client may shorten its deadline with the header {@code timeoutMs}, but not extend it. */
    private Duration timeout(WsMessage message) {
        Duration allowed = requireNonNullElse(
                service.route(message.event()).timeout(),
                connection.node().limits().calls().timeout());
        long wanted = message.headers().path("timeoutMs").longValue(0);
        return wanted > 0 && wanted < allowed.toMillis() ? Duration.ofMillis(wanted) : allowed;
    }

    private void handle(Call call) {
        // A call that was cancelled or ran out while it waited is skipped. One whose client has left is still handled.
        if (call.isAnswered()) {
            return;
        }
        String event = call.event();
        if (!isKnown(event)) {
            calls.fail(
                    call,
                    new WsException(
                            WsErrorCode.UNIMPLEMENTED, "There is no event '" + StringUtils.truncate(event) + "'"));
        } else if (service.route(event).concurrent()) {
            attempt(call, () -> {
                calls.open(call);
                calls.runAside(() -> invoke(call));
            });
        } else {
            calls.setRunning(call);
            calls.runHere(() -> invoke(call));
            calls.setRunning(null);
        }
    }

    private boolean isKnown(String event) {
        return EventNames.isFree(event)
                ? service.routes().containsKey(event)
                        || !socket.listeners(event).isEmpty()
                : event.equals(EventNames.CONTEXT);
    }

    private void invoke(Call call) {
        new Invocation(call, service, calls, shared).run(format.name());
    }

    private void notify(WsMessage message) {
        if (service.routes().containsKey(message.event())) {
            Call call = call(message);
            calls.runHere(() -> invoke(call));
            refused |= message.event().equals(EventNames.CONNECT) && call.wasRefusal();
        }
    }

    private void tell(String event, Runnable listeners) {
        attempt(call(WsMessage.of(event, MissingNode.getInstance())), listeners::run);
    }

    private Call call(WsMessage message) {
        return new Call(calls, message, () -> message, timeout(message));
    }

    private void attempt(Call call, Work work) {
        calls.runHere(() -> {
            try {
                work.run();
            } catch (Throwable failure) {
                calls.fail(call, failure);
            }
        });
    }
}
