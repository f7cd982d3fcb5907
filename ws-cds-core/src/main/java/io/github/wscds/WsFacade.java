package io.github.wscds;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Sends events and commands to connections, from any bean and any thread.
 *
 * <p>Every call addresses one service and one tenant. The tenant is that of the running handler or HTTP request, unless
 * {@link #forTenant} names one. With tenants on, a call whose tenant is unknown throws {@link IllegalStateException}.
 *
 * <p>A call never waits for a client, and one thread's calls take effect in order. Inside a transaction, they
 * do so after its commit, and never after a rollback. Events in the {@linkplain #outbox() outbox} keep their order only among
 * each other. A {@code path} is written as in
 * {@code @WsService}: {@code "chat"} or {@code "/ws/chat"}.
 *
 * <p>ws-cds implements this interface, and may add methods to it. Mock it, but do not implement it.
 */
public interface WsFacade {

    /**
     * Sends a {@code @WsEvent} record to the audience that its annotations describe.
     *
     * @throws IllegalArgumentException if the object is not a declared event
     */
    default void emit(Object event) {
        emit(event, Audience.everyone());
    }

    /**
     * Sends a {@code @WsEvent} record to an audience, which is {@linkplain Audience#with merged} with the one that its
     * annotations describe. That adds recipients: an event for admins, emitted to a context, reaches all admins and all
     * in that context. With {@code audience.includeOperator(Operator.AND)} it reaches the admins in that context.
     */
    void emit(Object event, Audience audience);

    /**
     * Sends any payload under a name. If the service declares an event of that name, its annotations apply, and so do
     * those on the payload's own type.
     *
     * @throws IllegalArgumentException if there is no such service
     */
    default void emit(String path, String event, @Nullable Object data) {
        emit(path, event, data, Audience.everyone());
    }

    /** Sends any payload under a name to an audience, which is merged with the one that annotations describe. */
    void emit(String path, String event, @Nullable Object data, Audience audience);

    /**
     * Puts the connections of an audience into contexts. No {@link WsContextGuard} is asked.
     *
     * @throws IllegalArgumentException if a context is empty or too long
     */
    void enter(String path, Audience audience, String... contexts);

    /** Takes the connections of an audience out of contexts. */
    void exit(String path, Audience audience, String... contexts);

    /** Closes the connections of an audience with code 1000, after what was emitted to them before. */
    default void disconnect(String path, Audience audience) {
        disconnect(path, audience, 1000, "");
    }

    /**
     * Closes the connections of an audience, after what was emitted to them before.
     *
     * @param code a close code that may be sent, such as 1008 or 4000 to 4999
     * @param reason text for the client, cut to the protocol's 123 bytes
     * @throws IllegalArgumentException if the code may not be sent
     */
    void disconnect(String path, Audience audience, int code, String reason);

    /**
     * Returns a facade whose emits carry CAP's emit headers. Filter headers such as {@code contexts} or
     * {@code x-ws-user-exclude} are merged into the audience, and the {@code ws} section goes to the format.
     * They do not apply to {@code enter}, {@code exit} or {@code disconnect}.
     */
    WsFacade withHeaders(Map<String, ?> headers);

    /** Returns a facade that addresses this tenant. */
    WsFacade forTenant(String tenant);

    /** Returns a facade that reaches the connections of this node only. Its events skip the outbox and the history. */
    WsFacade local();

    /** Returns a facade whose calls take effect at once, even in a transaction and for an outbox event. */
    WsFacade immediate();

    /**
     * Returns a facade whose emits go through the outbox.
     *
     * @throws IllegalStateException unless {@code ws-cds.outbox.enabled} is true
     */
    WsFacade outbox();

    /**
     * Returns the names of the users who are connected to a service, on any node.
     *
     * @throws IllegalArgumentException unless the service has {@code @WsPresence}
     */
    Set<String> online(String path);

    /** Returns the names of the users who are in a context of a service with {@code @WsPresence}, on any node. */
    Set<String> online(String path, String context);

    /** Returns the connection whose handler is running on this thread, which also tells its user and tenant. */
    Optional<WsSocket> currentSocket();
}
