package io.github.wscds.internal.session;

import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.identity.Callers;
import io.github.wscds.internal.identity.Login;
import io.github.wscds.internal.transport.Closing;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.security.Principal;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Ties handshakes to their HTTP sessions, and knows which user a session has. */
public final class HttpSessions {

    private static final Log logger = LogFactory.getLog(HttpSessions.class);

    /** Spring Session's filter puts its repository into each request under this name. */
    private static final String REPOSITORY = "org.springframework.session.SessionRepository";

    private final SessionEnds ends;
    private final SessionChecker checker;
    private final Callers callers;

    public HttpSessions(SessionEnds ends, SessionChecker checker, Callers callers) {
        this.ends = ends;
        this.checker = checker;
        this.callers = callers;
    }

    /** Reads a handshake's session, on the thread of its request. */
    public SessionWatch bind(HttpServletRequest request, Login login, HttpHeaders headers) {
        HttpSession session = request.getSession(false);
        if (session == null) {
            return SessionWatch.NONE;
        }
        String key = SessionKeys.of(session);
        session.setAttribute(SessionKeys.ATTRIBUTE, key);
        // A client that came with a token or a password owes its login to that, whoever the session has.
        Principal stored = callers.security().userOfSession(session::getAttribute);
        Principal user = stored != null && stored.getName().equals(login.name()) ? login.user() : null;
        // Such a client may get a session that it never uses again, whose expiry says nothing about its login.
        boolean ownLogin = user == null && login.user() != null && headers.containsHeader(HttpHeaders.AUTHORIZATION);
        Set<String> keys = user == null ? Set.of(key) : Set.of(key, SessionKeys.ofLogin(key, user));
        Object repository = request.getAttribute(REPOSITORY);
        SessionReader reader =
                repository != null ? StoredSession.of(repository, session.getId()) : new ContainerSession(session);
        Predicate<@Nullable Principal> stillLoggedIn = now -> user == null || isSame(user, now, headers);
        AtomicReference<@Nullable HttpSession> unwatched = new AtomicReference<>(session);
        return onEnd -> {
            Runnable stopListening = ends.watch(keys, onEnd);
            Runnable stopChecking =
                    ownLogin ? () -> {} : checker.watch(key, reader, new SessionChecker.Watcher(stillLoggedIn, onEnd));
            // The first watch begins within the request. An end just before it has been told to nobody.
            if (isInvalid(unwatched.getAndSet(null))) {
                onEnd.accept(Closing.LOGGED_OUT);
            }
            return () -> {
                stopListening.run();
                stopChecking.run();
            };
        };
    }

    private static boolean isInvalid(@Nullable HttpSession session) {
        try {
            return session != null && session.getAttribute(SessionKeys.ATTRIBUTE) == null;
        } catch (IllegalStateException invalidated) {
            return true;
        }
    }

    /** Two tenants may each have a user of one name. */
    private boolean isSame(Principal user, @Nullable Principal now, HttpHeaders headers) {
        return now != null
                && user.getName().equals(now.getName())
                && (user.equals(now)
                        || Objects.equals(callers.tenantOf(user, headers), callers.tenantOf(now, headers)));
    }

    void destroyed(HttpSession session) {
        // Spring Session's indexed Redis store reports a session without a timeout as deleted each time that it is
        // saved.
        if (session.getMaxInactiveInterval() >= 0
                || !session.getClass().getName().startsWith("org.springframework.session.")) {
            ends.end(SessionKeys.of(session));
        }
    }

    /** Hears that an attribute has lost a value, which may have held the login. */
    void changed(HttpSession session, String name, Object before) {
        Principal user = callers.security().userOfSession(asked -> asked.equals(name) ? before : null);
        try {
            String key = user == null ? null : SessionKeys.stored(session::getAttribute);
            if (key != null) {
                ends.userChanged(key, user, callers.security().userOfSession(session::getAttribute));
            }
        } catch (IllegalStateException invalidated) {
            logger.trace("The session has ended, which is told separately", invalidated);
        }
    }

    /** For a logout that keeps the session, or whose session store tells no listener. */
    public void endCurrent() {
        if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes attributes) {
            HttpSession session = attributes.getRequest().getSession(false);
            String requested = attributes.getRequest().getRequestedSessionId();
            if (session != null || requested != null) {
                ends.end(session != null ? SessionKeys.of(session) : SessionKeys.ofId(requireNonNull(requested)));
            }
        }
    }
}
