package io.github.wscds;

import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One connection. A handler receives it by declaring a parameter of this type, and may keep it. It is safe to use from
 * any thread, and never waits for the client. Once the connection is closed, what would change or reach it is ignored,
 * while broadcasts still reach the others.
 *
 * <p>{@code emit} sends at once, even in a transaction that is then rolled back. A broadcast waits for the commit, as
 * those of the {@link WsFacade} do.
 *
 * <p>ws-cds implements this interface, and may add methods to it. Mock it, but do not implement it.
 */
public interface WsSocket extends WsConnection {

    /** Sends a {@code @WsEvent} record to this connection, whatever its filter annotations say. */
    void emit(Object event);

    /** Sends any payload to this connection. */
    default void emit(String event, @Nullable Object data) {
        emit(event, data, Map.of());
    }

    /** Sends any payload to this connection, with {@linkplain WsFacade#withHeaders emit headers} for the format. */
    void emit(String event, @Nullable Object data, Map<String, ?> headers);

    /** Sends a {@code @WsEvent} record to its audience, without this connection. */
    void broadcast(Object event);

    /** Sends a {@code @WsEvent} record to its audience merged with the given one, without this connection. */
    void broadcast(Record event, Audience audience);

    /** Sends any payload to the other connections of this service and tenant. */
    default void broadcast(String event, @Nullable Object data) {
        broadcast(event, data, Audience.everyone());
    }

    /** Sends any payload to an audience, without this connection. */
    default void broadcast(String event, @Nullable Object data, Audience audience) {
        broadcast(event, data, audience, Map.of());
    }

    /** Sends any payload with {@linkplain WsFacade#withHeaders emit headers}, without this connection. */
    void broadcast(String event, @Nullable Object data, Audience audience, Map<String, ?> headers);

    /** Like {@link #broadcast(Object)}, but this connection counts as any other. */
    void broadcastAll(Object event);

    /** Like {@link #broadcast(Record, Audience)}, but this connection counts as any other. */
    void broadcastAll(Record event, Audience audience);

    /** Like {@link #broadcast(String, Object)}, but this connection counts as any other. */
    default void broadcastAll(String event, @Nullable Object data) {
        broadcastAll(event, data, Audience.everyone());
    }

    /** Like {@link #broadcast(String, Object, Audience)}, but this connection counts as any other. */
    default void broadcastAll(String event, @Nullable Object data, Audience audience) {
        broadcastAll(event, data, audience, Map.of());
    }

    /** Like {@link #broadcast(String, Object, Audience, Map)}, but this connection counts as any other. */
    void broadcastAll(String event, @Nullable Object data, Audience audience, Map<String, ?> headers);

    /** Returns a snapshot of the contexts that this connection is in. */
    Set<String> contexts();

    /**
     * Enters a context. No {@link WsContextGuard} is asked. A value that is not text is converted as it is for
     * {@code @WsContext}, and a collection stands for its elements.
     *
     * @throws WsException if the context is empty or too long, or the connection would be in too many
     */
    void enter(Object context);

    /** Leaves a context. */
    void exit(Object context);

    /** Leaves all contexts. */
    void reset();

    /**
     * Listens to an event from this connection. Listeners run in the order they were added, after the service's handler
     * for that event, if there is one and it did not fail.
     *
     * @param type what all of the event's data is bound to
     */
    <T> void on(String event, Class<T> type, Consumer<? super T> listener);

    /** Runs a listener once, after the {@code wsDisconnect} handler, or at once if that is past. */
    void onDisconnect(Consumer<? super WsDisconnectedEvent> listener);
}
