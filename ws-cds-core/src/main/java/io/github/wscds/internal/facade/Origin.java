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
        boolean local,
        Timing timing) {

    /** Returns the origin of what a connection emits, with the connection among the recipients. */
    public static Origin of(WsSocket socket) {
        Principal user = socket.user();
        return new Origin(socket.tenant(), user == null ? null : user.getName(), null, false, Timing.AFTER_COMMIT);
    }

    public Origin without(UUID connection) {
        return new Origin(tenant, user, connection, local, timing);
    }

    /** Applies a declaration that asks for the outbox, unless the caller has asked for something else. */
    public Origin preferring(boolean outbox) {
        return outbox && timing == Timing.AFTER_COMMIT ? new Origin(tenant, user, sender, local, Timing.OUTBOX) : this;
    }
}
