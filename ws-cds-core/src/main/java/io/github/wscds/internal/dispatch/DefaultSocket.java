package io.github.wscds.internal.dispatch;

import io.github.wscds.Audience;
import io.github.wscds.WsAttribute;
import io.github.wscds.WsCall;
import io.github.wscds.WsDisconnectedEvent;
import io.github.wscds.WsHandshake;
import io.github.wscds.WsSocket;
import io.github.wscds.internal.facade.Emission;
import io.github.wscds.internal.facade.Emitter;
import io.github.wscds.internal.facade.Origin;
import io.github.wscds.internal.handler.HandlerFactory;
import io.github.wscds.internal.model.EventNames;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Link;
import java.security.Principal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** The application's view of a connection. */
final class DefaultSocket implements WsSocket {

    private final Connection connection;
    private final Emitter emitter;
    private final Contexts contexts;
    private final HandlerFactory handlers;
    private final Map<WsAttribute<?>, Object> attributes = new ConcurrentHashMap<>();
    private final Map<String, List<Consumer<WsCall>>> listeners = new ConcurrentHashMap<>();
    private final List<Consumer<? super WsDisconnectedEvent>> disconnectListeners = new ArrayList<>();
    private @Nullable WsDisconnectedEvent ended;

    DefaultSocket(Connection connection, Emitter emitter, Contexts contexts, HandlerFactory handlers) {
        this.connection = connection;
        this.emitter = emitter;
        this.contexts = contexts;
        this.handlers = handlers;
    }

    @Override
    public UUID id() {
        return connection.id();
    }

    @Override
    public String path() {
        return connection.service().path();
    }

    @Override
    public @Nullable String identifier() {
        return connection.client().identifier();
    }

    @Override
    public @Nullable Principal user() {
        return connection.client().login().user();
    }

    @Override
    public @Nullable String tenant() {
        return connection.client().tenant();
    }

    @Override
    public WsHandshake handshake() {
        return connection.client().handshake();
    }

    @Override
    public boolean isOpen() {
        return connection.isOpen();
    }

    @Override
    public void emit(Object event) {
        connection.send(prepare(event, Audience.everyone()).message());
    }

    @Override
    public void emit(String event, @Nullable Object data, Map<String, ?> headers) {
        connection.send(emitter.prepare(path(), event, data, Audience.everyone(), headers)
                .message());
    }

    @Override
    public void broadcast(Object event) {
        emitter.emit(prepare(event, Audience.everyone()), Origin.of(this).without(id()));
    }

    @Override
    public void broadcast(Record event, Audience audience) {
        emitter.emit(prepare(event, audience), Origin.of(this).without(id()));
    }

    @Override
    public void broadcast(String event, @Nullable Object data, Audience audience, Map<String, ?> headers) {
        emitter.emit(
                emitter.prepare(path(), event, data, audience, headers),
                Origin.of(this).without(id()));
    }

    @Override
    public void broadcastAll(Object event) {
        emitter.emit(prepare(event, Audience.everyone()), Origin.of(this));
    }

    @Override
    public void broadcastAll(Record event, Audience audience) {
        emitter.emit(prepare(event, audience), Origin.of(this));
    }

    @Override
    public void broadcastAll(String event, @Nullable Object data, Audience audience, Map<String, ?> headers) {
        emitter.emit(emitter.prepare(path(), event, data, audience, headers), Origin.of(this));
    }

    private Emission prepare(Object event, Audience audience) {
        Emission emission = emitter.prepare(event, audience, Map.of());
        Assert.isTrue(
                emission.service().path().equals(path()),
                () -> event.getClass().getName() + " is an event of "
                        + emission.service().path() + ", not of " + path() + ". Emit it through the WsFacade.");
        return emission;
    }

    @Override
    public Set<String> contexts() {
        return connection.member().values(Audience.Layer.CONTEXT);
    }

    @Override
    public void enter(Object context) {
        contexts.enter(connection, context);
    }

    @Override
    public void exit(Object context) {
        contexts.exit(connection, context);
    }

    @Override
    public void reset() {
        contexts.reset(connection);
    }

    @Override
    public void disconnect(int code, String reason) {
        connection.disconnect(Closing.of(code, reason));
    }

    @Override
    public <T> void on(String event, Class<T> type, Consumer<? super T> listener) {
        listeners
                .computeIfAbsent(EventNames.require(event), key -> new CopyOnWriteArrayList<>())
                .add(handlers.listener(type, listener));
    }

    List<Consumer<WsCall>> listeners(String event) {
        return listeners.getOrDefault(event, List.of());
    }

    @Override
    public void onDisconnect(Consumer<? super WsDisconnectedEvent> listener) {
        WsDisconnectedEvent past;
        synchronized (disconnectListeners) {
            past = ended;
            if (past == null) {
                disconnectListeners.add(listener);
                return;
            }
        }
        listener.accept(past);
    }

    /** Returns the listeners to tell of the end. One that is added later is told as it is added. */
    List<Consumer<? super WsDisconnectedEvent>> end(WsDisconnectedEvent event) {
        synchronized (disconnectListeners) {
            ended = event;
            return disconnectListeners;
        }
    }

    @Override
    @SuppressWarnings("unchecked") // setAttribute() pairs each key with a value of its type.
    public <T> @Nullable T getAttribute(WsAttribute<T> attribute) {
        return (T) attributes.get(attribute);
    }

    @Override
    public <T> void setAttribute(WsAttribute<T> attribute, @Nullable T value) {
        attributes.compute(attribute, (key, previous) -> value);
    }

    @Override
    public <T> @Nullable T nativeSession(Class<T> type) {
        Link link = connection.link();
        return link != null && type.isInstance(link.nativeSession()) ? type.cast(link.nativeSession()) : null;
    }

    @Override
    public String toString() {
        return connection.toString();
    }
}
