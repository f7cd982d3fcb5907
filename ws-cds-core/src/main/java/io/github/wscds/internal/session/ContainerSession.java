package io.github.wscds.internal.session;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.HttpSession;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** A session of the servlet container. Containers look for expired ones only every one to ten minutes, so this asks them. */
record ContainerSession(HttpSession session) implements SessionReader {

    @Override
    public @Nullable State read() {
        if (hasExpired()) {
            return null;
        }
        try {
            // A session that is not in memory refuses to be read.
            var unused = session.getAttribute(SessionKeys.ATTRIBUTE);
            return new State(session.getId(), session::getAttribute, null);
        } catch (IllegalStateException away) {
            return State.AWAY;
        }
    }

    /** By reflection, since the servlet API cannot tell without touching the session. */
    private boolean hasExpired() {
        String type = session.getClass().getName();
        if (type.equals("org.apache.catalina.session.StandardSessionFacade")) {
            // Asking makes Tomcat end an expired session and tell its listeners. The answer is also false for one that
            // it has stored.
            call(requireNonNull(new DirectFieldAccessor(session).getPropertyValue("session")), "isValid");
            return false;
        }
        if (!type.startsWith("org.eclipse.jetty.")) {
            return false;
        }
        Object managed = call(session, "getSession");
        return Boolean.TRUE.equals(call(managed, "isResident"))
                && Boolean.TRUE.equals(call(managed, "isExpiredAt", System.currentTimeMillis()));
    }

    private static Object call(Object target, String name, Long... times) {
        Class<?>[] types = Stream.of(times).map(time -> long.class).toArray(Class<?>[]::new);
        return requireNonNull(ReflectionUtils.invokeMethod(
                ClassUtils.getMethod(target.getClass(), name, types), target, (Object[]) times));
    }

    @Override
    public SessionReader with(SessionReader later) {
        return later;
    }
}
