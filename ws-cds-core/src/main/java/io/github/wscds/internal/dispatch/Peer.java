package io.github.wscds.internal.dispatch;

import io.github.wscds.Audience;
import io.github.wscds.WsHandshake;
import io.github.wscds.internal.identity.Login;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who is at the other end of a connection, as the handshake decided. */
record Peer(
        WsHandshake handshake,
        Login login,
        @Nullable String tenant,
        @Nullable String identifier) {

    /** Returns the values that filters see from the start. */
    Map<Audience.Layer, Set<String>> filterValues() {
        return Map.of(
                Audience.Layer.USER, optional(login.name()),
                Audience.Layer.ROLE, login.roles(),
                Audience.Layer.IDENTIFIER, optional(identifier));
    }

    private static Set<String> optional(@Nullable String value) {
        return value == null ? Set.of() : Set.of(value);
    }
}
