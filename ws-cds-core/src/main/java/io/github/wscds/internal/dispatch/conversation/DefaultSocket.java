package io.github.wscds.internal.dispatch.conversation;

import io.github.wscds.Audience;
import io.github.wscds.WsCall;
import io.github.wscds.WsDisconnectedEvent;
import io.github.wscds.WsSocket;
import io.github.wscds.internal.dispatch.connection.Connection;
import io.github.wscds.internal.dispatch.connection.ConnectionView;
import io.github.wscds.internal.facade.Emission;
import io.github.wscds.internal.facade.EmitHeaders;
import io.github.wscds.internal.facade.Emitter;
import io.github.wscds.internal.facade.Origin;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.handler.HandlerFactory;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** The application's view of a connection to a service. */
final class DefaultSocket extends ConnectionView implements WsSocket {

    private final Emitter emitter;
    private final Contexts contexts;
    private final HandlerFactory handlers;
    private final Map<String, List<BiConsumer<WsCall, Boolean>>> listeners = new ConcurrentHashMap<>();
    private final List<Consumer<? super WsDisconnectedEvent>> disconnectListeners = new ArrayList<>();
    private @Nullable WsDisconnectedEvent ended;
    private final Set<String> granted = new HashSet<>(0);

    DefaultSocket(Connection connection, Emitter emitter, Contexts contexts, HandlerFactory handlers) {
        super(connection);
        this.emitter = emitter;
        this.contexts = contexts;
        this.handlers = handlers;
    }

    Connection connection() {
        return connection;
    }

    /** Returns the contexts that it is in because the guards have agreed, and not because the server has put it there. */
    Set<String> granted() {
        synchronized (granted) {
            granted.retainAll(contexts());
            return new TreeSet<>(granted);
        }
    }

    void grant(Set<String> entered, int mostContexts) {
        synchronized (granted) {
            granted.addAll(entered);
            // Those that were left are forgotten only now and then, since that takes a copy of all.
            if (granted.size() > mostContexts) {
                granted.retainAll(contexts());
            }
        }
    }

    @Override
    public void emit(Object event) {
        connection.sender().sendOwn(prepare(event, Audience.everyone()).message());
    }

    @Override
    public void emit(String event, @Nullable Object data, Map<String, ?> headers) {
        connection
                .sender()
                .sendOwn(emitter.prepare(path(), event, data, Audience.everyone(), emitter.headers(headers))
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
                emitter.prepare(path(), event, data, audience, emitter.headers(headers)),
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
        emitter.emit(emitter.prepare(path(), event, data, audience, emitter.headers(headers)), Origin.of(this));
    }

    private Emission prepare(Object event, Audience audience) {
        Emission emission = emitter.prepare(event, audience, EmitHeaders.NONE);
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
    public <T> void on(String event, Class<T> type, Consumer<? super T> listener) {
        listeners
                .computeIfAbsent(EventNames.require(event), key -> new CopyOnWriteArrayList<>())
                .add(handlers.listener(type, listener));
    }

    List<BiConsumer<WsCall, Boolean>> listeners(String event) {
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
}
