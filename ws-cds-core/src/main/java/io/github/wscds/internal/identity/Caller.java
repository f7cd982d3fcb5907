package io.github.wscds.internal.identity;

import io.github.wscds.WsConnection;
import java.security.Principal;
import org.jspecify.annotations.Nullable;

/** On whose behalf a thread runs. */
sealed interface Caller {

    @Nullable Principal user();

    @Nullable String tenant();

    /**
     * A connection, in its handler or in work that the handler has started.
     *
     * @param login the one that the work began with
     */
    record Client(WsConnection socket, Login login) implements Caller {

        @Override
        public @Nullable Principal user() {
            return socket.user();
        }

        @Override
        public @Nullable String tenant() {
            return socket.tenant();
        }
    }

    /**
     * An HTTP request, for work that it has started and that may outlive it.
     *
     * @param carried false for the copy that is taken on the request's own thread, which goes on asking the request
     */
    record Request(@Nullable Principal user, @Nullable String tenant, boolean carried) implements Caller {}
}
