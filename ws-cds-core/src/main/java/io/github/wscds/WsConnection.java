package io.github.wscds;

import java.security.Principal;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What a connection to a service and one to a raw endpoint have in common. It is safe to use from any thread.
 *
 * <p>ws-cds implements this interface, and may add methods to it. Mock it, but do not implement it.
 */
public interface WsConnection {

    /** Returns the id that the server gave this connection, a version 7 UUID. */
    UUID id();

    /** Returns the absolute path that the client connected to, such as {@code /ws/chat}. */
    String path();

    /**
     * Returns the {@code id} query parameter, or the answer of the {@link WsIdentifierResolver} if there is one. Without
     * a resolver any client can claim any identifier.
     */
    @Nullable String identifier();

    /** Returns the user, or null for an anonymous connection. */
    @Nullable Principal user();

    /** Tells whether the user has a role, as {@code requires} and filters understand roles. {@code wsAuth} may change that. */
    boolean hasRole(String role);

    /** Returns the tenant, or null in an application without tenants. */
    @Nullable String tenant();

    /** Returns the request that opened the connection. */
    WsHandshake handshake();

    /** Tells whether events can still reach the client. */
    boolean isOpen();

    /** Closes the connection with code 1000. */
    default void disconnect() {
        disconnect(1000, "");
    }

    /**
     * Closes the connection after what was emitted to it. Messages from it that still wait for a handler are dropped.
     *
     * @param code a close code that may be sent, such as 1008 or 4000 to 4999
     * @param reason text for the client, cut to the protocol's 123 bytes
     * @throws IllegalArgumentException if the code may not be sent
     */
    void disconnect(int code, String reason);

    /** Returns the value of an attribute of this connection, or null. */
    <T> @Nullable T getAttribute(WsAttribute<T> attribute);

    /** Sets an attribute of this connection. Null removes it. */
    <T> void setAttribute(WsAttribute<T> attribute, @Nullable T value);

    /**
     * Returns the container's session if it has the given type: {@code jakarta.websocket.Session}, or on Jetty
     * {@code org.eclipse.jetty.websocket.api.Session}. Sending through it bypasses the queue, its order and its limits.
     * Socket.IO's polling has none.
     */
    <T> @Nullable T nativeSession(Class<T> type);
}
