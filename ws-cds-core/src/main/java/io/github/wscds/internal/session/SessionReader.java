package io.github.wscds.internal.session;

import java.time.Instant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Looks at one session without keeping it alive. */
interface SessionReader {

    /** Returns the session as it is now, or null if it has ended. This may block, and throws if nobody can tell. */
    @Nullable State read();

    /** Returns the reader to go on with, now that a further handshake has brought its own for the same session. */
    SessionReader with(SessionReader later);

    /**
     * A session that lives.
     *
     * @param expiresAt when it ends unless a request comes, or null if that is not known
     */
    record State(
            String id,
            Function<String, @Nullable Object> attributes,
            @Nullable Instant expiresAt) {

        /** A session that the container has put away. It cannot change until it is back, and the container tells of its end. */
        static final State AWAY = new State("", name -> null, null);
    }
}
