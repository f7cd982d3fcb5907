package io.github.wscds.internal.session;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Sees what a request does to a session of Spring Session, which tells no listener. It never asks for a session itself, as
 * that would load it and keep it alive.
 */
public final class StoredSessionFilter extends OncePerRequestFilter {

    private final Supplier<StoredSessionEvents> events;

    /** Filters are created before all other beans, so the rest is looked up when it is needed. */
    public StoredSessionFilter(Supplier<StoredSessionEvents> events) {
        this.events = events;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        Observed observed = new Observed(request);
        try {
            chain.doFilter(observed, response);
        } finally {
            Runnable compare = observed.compare;
            if (compare != null) {
                compare.run();
            }
        }
    }

    private final class Observed extends HttpServletRequestWrapper {

        private volatile @Nullable Runnable compare;

        Observed(HttpServletRequest request) {
            super(request);
        }

        @Override
        public HttpSession getSession() {
            return requireNonNull(getSession(true));
        }

        @Override
        public @Nullable HttpSession getSession(boolean create) {
            HttpSession session = super.getSession(create);
            if (session != null && compare == null) {
                compare = events.get().observe(session);
            }
            return session;
        }

        @Override
        public String changeSessionId() {
            HttpSession session = getSession(false);
            String before = session == null ? null : session.getId();
            String after = super.changeSessionId();
            if (session != null && before != null) {
                events.get().idChanged(session, before, after);
            }
            return after;
        }
    }
}
