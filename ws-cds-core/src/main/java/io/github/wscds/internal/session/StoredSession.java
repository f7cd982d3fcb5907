package io.github.wscds.internal.session;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.session.Session;
import org.springframework.session.SessionRepository;

/** A session of Spring Session, which can be found only by its id. */
final class StoredSession implements SessionReader {

    /** A request that changes the id may fail before it has stored the change, so some ids never come into use. */
    private static final int MAX_IDS = 8;

    private final SessionRepository<?> repository;

    /** The id under which it was last found, followed by those that it is said to have been given since. */
    private final List<String> ids = new ArrayList<>(1);

    private StoredSession(SessionRepository<?> repository, String id) {
        this.repository = repository;
        ids.add(id);
    }

    static SessionReader of(Object repository, String id) {
        return new StoredSession((SessionRepository<?>) repository, id);
    }

    /** Tries the oldest id first, so that it finds a session which is being renamed meanwhile. */
    @Override
    public @Nullable State read() {
        for (String id : ids()) {
            Session session = repository.findById(id);
            if (session != null) {
                forgetBefore(id);
                Duration idle = session.getMaxInactiveInterval();
                return new State(
                        id,
                        session::getAttribute,
                        idle.isNegative() || idle.isZero()
                                ? null
                                : session.getLastAccessedTime().plus(idle));
            }
        }
        return null;
    }

    @Override
    public SessionReader with(SessionReader later) {
        if (later instanceof StoredSession other) {
            other.ids().forEach(this::addId);
        }
        return this;
    }

    synchronized List<String> ids() {
        return List.copyOf(ids);
    }

    synchronized void addId(String id) {
        if (!ids.contains(id)) {
            ids.add(id);
        }
        if (ids.size() > MAX_IDS) {
            ids.remove(1);
        }
    }

    private synchronized void forgetBefore(String id) {
        ids.subList(0, Math.max(0, ids.indexOf(id))).clear();
    }
}
