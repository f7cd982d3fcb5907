package io.github.wscds.internal.dispatch.admission;

import io.github.wscds.Audience;
import io.github.wscds.WsHandshake;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who is at the other end of a connection, as the handshake decided. */
public record Peer(
        Visitor visitor, @Nullable String tenant, @Nullable String identifier) {

    public WsHandshake handshake() {
        return visitor.handshake();
    }

    /** Returns the values that filters see from the start. */
    public Map<Audience.Layer, Set<String>> filterValues() {
        return Map.of(
                Audience.Layer.USER, optional(visitor.login().name()),
                Audience.Layer.ROLE, visitor.login().roles(),
                Audience.Layer.IDENTIFIER, optional(identifier));
    }

    private static Set<String> optional(@Nullable String value) {
        return value == null ? Set.of() : Set.of(value);
    }
}
