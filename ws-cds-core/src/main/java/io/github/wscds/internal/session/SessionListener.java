package io.github.wscds.internal.session;

import jakarta.servlet.http.HttpSessionAttributeListener;
import jakarta.servlet.http.HttpSessionBindingEvent;
import jakarta.servlet.http.HttpSessionEvent;
import jakarta.servlet.http.HttpSessionListener;
import java.util.function.Supplier;

/** Hears from the container that a session has ended, or has another user. */
public final class SessionListener implements HttpSessionListener, HttpSessionAttributeListener {

    private final Supplier<HttpSessions> sessions;

    /** Servlet listeners are created before all other beans, so the rest is looked up when it is needed. */
    public SessionListener(Supplier<HttpSessions> sessions) {
        this.sessions = sessions;
    }

    @Override
    public void sessionDestroyed(HttpSessionEvent event) {
        sessions.get().destroyed(event.getSession());
    }

    @Override
    public void attributeReplaced(HttpSessionBindingEvent event) {
        sessions.get().changed(event.getSession(), event.getName(), event.getValue());
    }

    @Override
    public void attributeRemoved(HttpSessionBindingEvent event) {
        attributeReplaced(event);
    }
}
