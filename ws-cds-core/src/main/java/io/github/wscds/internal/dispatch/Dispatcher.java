package io.github.wscds.internal.dispatch;

import static java.util.Objects.requireNonNull;

import io.github.wscds.WsConnectedEvent;
import io.github.wscds.WsDisconnectedEvent;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.internal.facade.Emission;
import io.github.wscds.internal.facade.Emitter;
import io.github.wscds.internal.facade.Origin;
import io.github.wscds.internal.format.Binder;
import io.github.wscds.internal.format.MalformedFrameException;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.handler.Handler;
import io.github.wscds.internal.handler.HandlerFactory;
import io.github.wscds.internal.identity.Callers;
import io.github.wscds.internal.limit.Limits;
import io.github.wscds.internal.model.EventNames;
import io.github.wscds.internal.model.FilterValues;
import io.github.wscds.internal.model.HandlerModel;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** Runs the application's code for a connection. Its methods are called from that connection's inbox, and never throw. */
public final class Dispatcher {

    private final Callers callers;
    private final Emitter emitter;
    private final Payloads payloads;
    private final HandlerFactory handlers;
    private final ApplicationEventPublisher events;
    private final Contexts contexts;
    private final Failures failures;
    private final Binder headerBinder;

    public Dispatcher(
            Callers callers,
            Emitter emitter,
            Payloads payloads,
            HandlerFactory handlers,
            ApplicationEventPublisher events,
            Limits.Names limits) {
        this.callers = callers;
        this.emitter = emitter;
        this.payloads = payloads;
        this.handlers = handlers;
        this.events = events;
        this.contexts = new Contexts(new FilterValues(payloads), limits);
        this.failures = new Failures(callers.security(), payloads);
        this.headerBinder = payloads.binder(Map.class);
    }

    DefaultSocket socketFor(Connection connection) {
        return new DefaultSocket(connection, emitter, contexts, handlers);
    }

    void connected(Connection connection) {
        notify(connection, Message.of(EventNames.CONNECT, MissingNode.getInstance()));
        run(connection, EventNames.CONNECT, null, () -> events.publishEvent(new WsConnectedEvent(connection.socket())));
    }

    void disconnected(Connection connection, Closing closing) {
        String reason = closing.reason().isEmpty() ? Integer.toString(closing.code()) : closing.reason();
        WsDisconnectedEvent event = new WsDisconnectedEvent(connection.socket(), closing.code(), reason);
        ObjectNode data = JsonNodeFactory.instance
                .objectNode()
                .put("code", closing.code())
                .put("reason", reason);
        notify(connection, Message.of(EventNames.DISCONNECT, data));
        for (Consumer<? super WsDisconnectedEvent> listener :
                connection.socket().end(event)) {
            run(connection, EventNames.DISCONNECT, null, () -> listener.accept(event));
        }
        run(connection, EventNames.DISCONNECT, null, () -> events.publishEvent(event));
    }

    void received(Connection connection, Frame frame) {
        Message message;
        try {
            message = connection.format().decode(frame);
        } catch (MalformedFrameException ex) {
            if (ex.limit() != null) {
                connection.exceeded(ex.limit(), "the message is refused");
            }
            connection.send(failures.describe(ex, connection, "").withId(ex.id()));
            return;
        }
        run(connection, message.event(), message.id(), () -> {
            Object result = handle(connection, route(connection, message));
            if (message.id() != null) {
                connection.send(
                        Message.of(Message.RESULT, payloads.toTree(result)).withId(message.id()));
            }
        });
    }

    /** Returns the message that the handler is to see, or throws if the client cannot send this event. */
    private Message route(Connection connection, Message message) {
        String event = message.event();
        if (event.equals(EventNames.CONTEXT)) {
            return new Message(event, contexts.request(connection, message.data()), message.headers(), message.id());
        }
        boolean known = connection.service().handlers().containsKey(event)
                || !connection.socket().listeners(event).isEmpty();
        if (!known || EventNames.isLifecycle(event)) {
            throw new WsException(WsErrorCode.UNIMPLEMENTED, "There is no event '" + StringUtils.truncate(event) + "'");
        }
        return message;
    }

    private void notify(Connection connection, Message message) {
        if (connection.service().handlers().containsKey(message.event())) {
            run(connection, message.event(), null, () -> handle(connection, message));
        }
    }

    private @Nullable Object handle(Connection connection, Message message) throws Throwable {
        Call call = new Call(connection.socket(), message, headerBinder);
        Handler handler = connection.service().handlers().get(message.event());
        Object result = handler == null ? null : handler.invoke(call);
        if (handler != null && result != null && handler.model().broadcast() != null) {
            HandlerModel model = handler.model();
            Emission emission = emitter.prepare(
                    connection.service().path(), requireNonNull(model.broadcast()), result, model.audience(), Map.of());
            emitter.emit(emission, Origin.of(connection.socket()));
        }
        connection.socket().listeners(message.event()).forEach(listener -> listener.accept(call));
        return result;
    }

    private void run(Connection connection, String event, @Nullable JsonNode id, Work work) {
        callers.runAs(connection.socket(), connection.client().login(), () -> {
            try {
                work.run();
            } catch (Throwable failure) {
                connection.send(failures.describe(failure, connection, event).withId(id));
            }
        });
    }

    @FunctionalInterface
    private interface Work {

        void run() throws Throwable;
    }
}
