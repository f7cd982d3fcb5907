package io.github.wscds.internal.facade;

import io.github.wscds.WsSocket;
import java.security.Principal;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * On whose behalf, and how far, something is emitted.
 *
 * @param user the name of the current user, or null
 * @param sender the connection to leave out, or null
 * @param local whether other nodes are left out
 */
public record Origin(
        @Nullable String tenant,
        @Nullable String user,
        @Nullable UUID sender,
        boolean local) {

    /** Returns the origin of what a connection emits, with the connection among the recipients. */
    public static Origin of(WsSocket socket) {
        Principal user = socket.user();
        return new Origin(socket.tenant(), user == null ? null : user.getName(), null, false);
    }

    public Origin without(UUID connection) {
        return new Origin(tenant, user, connection, local);
    }
}
