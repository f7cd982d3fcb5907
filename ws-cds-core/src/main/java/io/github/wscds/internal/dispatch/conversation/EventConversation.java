package io.github.wscds.internal.dispatch.conversation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.wscds.WsConnectedEvent;
import io.github.wscds.WsConnection;
import io.github.wscds.WsDisconnectedEvent;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.internal.contract.ContractFactory;
import io.github.wscds.internal.dispatch.connection.Connection;
import io.github.wscds.internal.dispatch.connection.Conversation;
import io.github.wscds.internal.dispatch.resume.Bookmarks;
import io.github.wscds.internal.dispatch.resume.Resumption;
import io.github.wscds.internal.dispatch.service.Service;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.format.MalformedFrameException;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.format.SocketIoFormat;
import io.github.wscds.internal.format.WsKitFormat;
import io.github.wscds.internal.recovery.Journal;
import io.github.wscds.internal.support.Telemetry;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.spi.WsMessage;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;

/** A connection to a service: turns its frames into calls, and tells the application of its beginning and its end. */
public final class EventConversation implements Conversation {

    /** A tree takes many times the memory of its text, so a frame above this size waits as text and is parsed again. */
    private static final int KEPT_PARSED = 16 * 1024;

    private final Connection connection;
    private final Service service;
    private final Function<@Nullable String, Format> formats;
    private final Format format;
    private final Collaborators shared;
    private final DefaultSocket socket;
    private final Calls calls;
    private final @Nullable Enforcement enforcement;
    private final RenewalQueue renewals;
    private final Renewal renewal;
    private final @Nullable Resumption resumption;
    private final @Nullable Bookmarks bookmarks;
    private final Telemetry.Counts counts;
    private volatile boolean recovered;
    private boolean refused;

    /**
     * Creates the conversation.
     *
     * @param formats gives the connection's format for an event, which may prefer one
     * @param resume what the transport asks to recover, or null to go by the query
     */
    public EventConversation(
            Connection connection,
            Service service,
            Function<@Nullable String, Format> formats,
            Collaborators shared,
            Resumption.@Nullable Request resume) {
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
        this.renewal = new Renewal(calls, service, shared, this::tellOfExit);
        this.renewals = new RenewalQueue(calls, this::renew);
        this.counts = connection.node().telemetry().of(service.path());
        Resumption.Request request = resume != null
                ? resume
                : Resumption.Request.of(connection.peer().handshake(), !toleratesDrops());
        this.resumption = request == null ? null : new Resumption(connection, shared.history(), request);
        Journal journal = shared.history().journal(service.path());
        this.bookmarks = journal != null && (request != null || format instanceof SocketIoFormat)
                ? new Bookmarks(connection, journal)
                : null;
    }

    @Override
    public void check(long now) {
        if (resumption != null) {
            resumption.check();
        }
        if (bookmarks != null) {
            bookmarks.check(now);
        }
    }

    @Override
    public boolean isReplaying() {
        return resumption != null && resumption.isReplaying();
    }

    @Override
    public boolean toleratesDrops() {
        return shared.history().journal(service.path()) == null;
    }

    public boolean isRecovered() {
        return recovered;
    }

    /** The contexts are entered as if the client had asked, so guards, interceptors and the handler all apply. */
    private void resume(Resumption returning) {
        boolean complete = true;
        for (String context : returning.begin()) {
            Call call = call(WsMessage.of(
                    EventNames.CONTEXT, JsonNodeFactory.instance.objectNode().put("context", context)));
            if (connection.isOpen()) {
                calls.runHere(() -> invoke(call));
            }
            // What a client may not hear is no loss. Any other failure hides events that were meant for it.
            complete &= call.wasDenied() || socket.contexts().contains(context);
        }
        recovered = returning.decide(complete);
        returning.replay();
    }

    @Override
    public boolean hasContract() {
        return enforcement != null;
    }

    @Override
    public boolean allows(Message message) {
        return enforcement == null || enforcement.allows(message);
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
            tell(EventNames.CONNECT, () -> shared.application().publishEvent(new WsConnectedEvent(socket)));
            if (resumption != null) {
                resume(resumption);
            }
        }
    }

    @Override
    public void disconnected(Closing closing) {
        counts.closed(closing.code());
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
            tell(EventNames.DISCONNECT, () -> shared.application().publishEvent(event));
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
        counts.received().increment();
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
            return admit(call, call.id() != null) ? renewals.add(call) : null;
        }
        if (!message.event().equals(WsKitFormat.HEARTBEAT)) {
            return admit(call, call.id() != null) ? () -> handle(call) : null;
        }
        if (admit(call, false)) {
            call.end(Message.of(WsMessage.of(WsKitFormat.HEARTBEAT, MissingNode.getInstance())));
        }
        return null;
    }

    private void renew(Call call) {
        attempt(call, () -> {
            if (!call.isAnswered()) {
                renewal.renew(call);
            }
        });
    }

    /** The contract does not see this, since the client has done nothing. */
    private void tellOfExit(WsMessage exit) {
        if (service.routes().containsKey(EventNames.CONTEXT)) {
            calls.runHere(() -> new Invocation(call(exit), service, calls, shared, null).run(format.name()));
        }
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
        } else if (runsAside(event)) {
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

    /** Not after a close, since the inbox would then go on to {@code wsDisconnect} before the handler has begun. */
    private boolean runsAside(String event) {
        return service.route(event).concurrent() && connection.isOpen();
    }

    private boolean isKnown(String event) {
        return EventNames.isFree(event)
                ? service.routes().containsKey(event)
                        || !socket.listeners(event).isEmpty()
                : event.equals(EventNames.CONTEXT);
    }

    private void invoke(Call call) {
        new Invocation(call, service, calls, shared, enforcement).run(format.name());
        if (call.event().equals(EventNames.CONTEXT)) {
            renewal.reviewIfRenewedSince(call, requireNonNull(shared.callers().login()));
        }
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
