package io.github.wscds.internal.session;

import static java.util.Objects.requireNonNullElseGet;

import io.github.wscds.internal.support.Digests;
import jakarta.servlet.http.HttpSession;
import java.security.Principal;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The names under which nodes know a session and a login within it. The session's id changes at a login, and is a secret. */
final class SessionKeys {

    /** The session attribute that holds the key. Released nodes read and write it too, so its name must stay. */
    static final String ATTRIBUTE = "io.github.wscds.internal.dispatch.admission.HttpSessions";

    private SessionKeys() {}

    /** Returns the key of a session that has had a connection, or else null. */
    static @Nullable String stored(Function<String, @Nullable Object> attributes) {
        return attributes.apply(ATTRIBUTE) instanceof String key ? key : null;
    }

    static String of(HttpSession session) {
        return requireNonNullElseGet(stored(session::getAttribute), () -> ofId(session.getId()));
    }

    static String ofId(String id) {
        return Digests.of(List.of(id));
    }

    /** Names one user's connections, so that those of the session's next user are not closed with them. */
    static String ofLogin(String sessionKey, Principal user) {
        return Digests.of(List.of(sessionKey, user.getName()));
    }
}
