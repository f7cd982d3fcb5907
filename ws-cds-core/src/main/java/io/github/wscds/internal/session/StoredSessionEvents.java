package io.github.wscds.internal.session;

import io.github.wscds.internal.identity.Security;
import jakarta.servlet.http.HttpSession;
import java.security.Principal;
import java.util.HashSet;
import java.util.Set;
import org.springframework.session.Session;
import org.springframework.session.SessionRepository;

/** Tells all nodes what this one learns about the sessions of Spring Session. */
public final class StoredSessionEvents {

    private final SessionEnds ends;
    private final SessionIdChanges ids;
    private final Security security;

    /** The ids in the registries whose sessions are gone. A registry that hears of no end keeps them for good. */
    private Set<String> gone = Set.of();

    public StoredSessionEvents(SessionEnds ends, SessionIdChanges ids, Security security) {
        this.ends = ends;
        this.ids = ids;
        this.security = security;
    }

    /** Notes a session as a request finds it, and returns what compares it with that at the request's end. */
    Runnable observe(HttpSession session) {
        String key = SessionKeys.stored(session::getAttribute);
        if (key == null) {
            return () -> {};
        }
        Principal before = security.userOfSession(session::getAttribute);
        return () -> {
            Principal now;
            try {
                now = security.userOfSession(session::getAttribute);
                var unused = session.getCreationTime();
            } catch (IllegalStateException invalidated) {
                ends.end(key);
                return;
            }
            ends.userChanged(key, before, now);
        };
    }

    void idChanged(HttpSession session, String before, String after) {
        String key = SessionKeys.stored(session::getAttribute);
        if (key != null) {
            ids.announce(key, before, after);
        }
    }

    /** A registry in memory knows only this node's logins, while their connections may be on any node. */
    public void shareExpiries(SessionChecker checker, SessionRepository<?> repository) {
        checker.repeat(() -> {
            Set<String> stillGone = new HashSet<>();
            for (String id : security.expiredSessions()) {
                Session session = gone.contains(id) ? null : repository.findById(id);
                String key = session == null ? null : SessionKeys.stored(session::getAttribute);
                if (session == null) {
                    stillGone.add(id);
                } else if (key != null) {
                    ends.userChanged(key, security.userOfSession(session::getAttribute), null);
                }
            }
            gone = stillGone;
        });
    }
}
