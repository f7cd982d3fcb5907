package io.github.wscds;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * Observes what happens on this node. Every bean of this type is told, on whichever thread that is, so a listener must
 * not block. It cannot change anything: an exception from it is logged. What it causes itself is not reported to it.
 */
public interface WsListener {

    /** A handshake has passed the security filter chain, and is about to be checked. */
    default void onUpgrade(String path, WsHandshake handshake) {}

    /** A handler has failed unexpectedly, and its client gets {@code INTERNAL} with this id. */
    default void onError(WsConnection connection, String event, Throwable failure, String errorId) {}

    /** This node has emitted an event to an audience. The data must not be changed. */
    default void onBroadcast(String path, @Nullable String tenant, String event, JsonNode data) {}

    /**
     * A limit has been exceeded.
     *
     * @param limit the name of its property, or {@code @WsRateLimit}
     * @param connection who exceeded it, or null if no single connection is known
     */
    default void onLimitExceeded(String limit, @Nullable WsConnection connection) {}
}
