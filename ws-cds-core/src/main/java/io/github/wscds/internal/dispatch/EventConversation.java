package io.github.wscds.internal.dispatch;

import static java.util.Objects.requireNonNull;

import io.github.wscds.WsConnectedEvent;
import io.github.wscds.WsDisconnectedEvent;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.internal.facade.EmitHeaders;
import io.github.wscds.internal.facade.Origin;
import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.format.MalformedFrameException;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.handler.Handler;
import io.github.wscds.internal.model.EventNames;
import io.github.wscds.internal.model.HandlerModel;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.spi.WsMessage;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;

/** A connection to a service: runs the application's code for it. */
final class EventConversation implements Conversation {

    private final Connection connection;
    private final Service service;
    private final @Nullable String negotiated;
    private final Format format;
    private final Dispatcher shared;
    private final DefaultSocket socket;

    /**
     * Creates the conversation.
     *
     * @param negotiated the format that the client asked for, or null
     */
    EventConversation(Connection connection, Service service, @Nullable String negotiated, Dispatcher shared) {
        this.connection = connection;
        this.service = service;
        this.negotiated = negotiated;
        this.format = service.format(negotiated);
        this.shared = shared;
        this.socket = new DefaultSocket(connection, shared.emitter(), shared.contexts(), shared.handlers());
    }

    @Override
    public Format format(@Nullable String preferred) {
        return preferred == null || negotiated != null ? format : service.format(preferred);
    }

    @Override
    public void connected() {
        notify(WsMessage.of(EventNames.CONNECT, MissingNode.getInstance()));
        run(EventNames.CONNECT, null, () -> shared.events().publishEvent(new WsConnectedEvent(socket)));
    }

    @Override
    public void disconnected(Closing closing) {
        String reason = closing.reason().isEmpty() ? Integer.toString(closing.code()) : closing.reason();
        WsDisconnectedEvent event = new WsDisconnectedEvent(socket, closing.code(), reason);
        notify(WsMessage.of(
                EventNames.DISCONNECT,
                JsonNodeFactory.instance
                        .objectNode()
                        .put("code", closing.code())
                        .put("reason", reason)));
        for (Consumer<? super WsDisconnectedEvent> listener : socket.end(event)) {
            run(EventNames.DISCONNECT, null, () -> listener.accept(event));
        }
        run(EventNames.DISCONNECT, null, () -> shared.events().publishEvent(event));
    }

    @Override
    public Runnable arrived(Frame frame) {
        return () -> {
            WsMessage message;
            try {
                message = format.decode(frame);
            } catch (RuntimeException ex) {
                fail(ex, "", ex instanceof MalformedFrameException malformed ? malformed.id() : null);
                return;
            }
            run(message.event(), message.id(), () -> {
                Object result = handle(route(message));
                if (message.id() != null) {
                    connection.send(Message.of(
                            WsMessage.of(WsMessage.RESULT, shared.payloads().toTree(result))
                                    .withId(message.id())));
                }
            });
        };
    }

    private WsMessage route(WsMessage received) {
        String event = received.event();
        Handler handler = service.handlers().get(event);
        WsMessage message = handler == null
                ? received
                : handler.fields()
                        .reshape(received, format.name(), shared.formats().reader());
        if (event.equals(EventNames.CONTEXT)) {
            return message.withData(shared.contexts().request(socket, service.guards(), message.data()));
        }
        if ((handler == null && socket.listeners(event).isEmpty()) || EventNames.isLifecycle(event)) {
            throw new WsException(WsErrorCode.UNIMPLEMENTED, "There is no event '" + StringUtils.truncate(event) + "'");
        }
        return message;
    }

    private void notify(WsMessage message) {
        if (service.handlers().containsKey(message.event())) {
            run(message.event(), null, () -> handle(message));
        }
    }

    private @Nullable Object handle(WsMessage message) throws Throwable {
        Call call = new Call(socket, message, shared.payloads().binder(Map.class));
        Handler handler = service.handlers().get(message.event());
        Object result = handler == null ? null : handler.invoke(call, message.isUntyped());
        if (handler != null && result != null && handler.model().broadcast() != null) {
            HandlerModel model = handler.model();
            shared.emitter()
                    .emit(
                            shared.emitter()
                                    .prepare(
                                            service.path(),
                                            requireNonNull(model.broadcast()),
                                            result,
                                            model.audience(),
                                            EmitHeaders.NONE),
                            Origin.of(socket));
        }
        socket.listeners(message.event()).forEach(listener -> listener.accept(call, message.isUntyped()));
        return result;
    }

    private void run(String event, @Nullable JsonNode id, Work work) {
        shared.callers().runAs(socket, connection.peer().login(), () -> {
            try {
                work.run();
            } catch (Throwable failure) {
                fail(failure, event, id);
            }
        });
    }

    private void fail(Throwable failure, String event, @Nullable JsonNode id) {
        if (failure instanceof MalformedFrameException malformed && malformed.limit() != null) {
            connection.exceeded(malformed.limit(), "the message is refused");
        }
        connection.send(Message.of(
                shared.failures().describe(failure, connection, event).withId(id)));
    }
}
