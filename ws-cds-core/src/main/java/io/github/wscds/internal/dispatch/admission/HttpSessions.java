package io.github.wscds.internal.dispatch.admission;

import static java.util.Objects.requireNonNull;

import io.github.wscds.Audience;
import io.github.wscds.Operator;
import io.github.wscds.internal.delivery.Address;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Member;
import io.github.wscds.internal.delivery.Recipient;
import io.github.wscds.internal.delivery.RecipientIndex;
import io.github.wscds.internal.delivery.Selector;
import io.github.wscds.internal.facade.Commands;
import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.support.Digests;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.HttpSessionEvent;
import jakarta.servlet.http.HttpSessionListener;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Closes the connections of an HTTP session, on every node, when it ends. They are entered in the index under an address
 * of their own, so this is an ordinary command.
 */
public final class HttpSessions implements HttpSessionListener {

    /** No service can have this path, since it lacks the leading slash. */
    public static final Address ADDRESS = new Address("sessions", null);

    /** The id itself changes at a login, and is a secret. */
    private static final String KEY = HttpSessions.class.getName();

    private final Supplier<Commands> commands;

    /** Servlet listeners are created before all other beans, so the commands are looked up when they are needed. */
    public HttpSessions(Supplier<Commands> commands) {
        this.commands = commands;
    }

    /** Returns the key of a request's session, or null if it has none. */
    static @Nullable String bind(HttpServletRequest request) {
        HttpSession session = request.getSession(false);
        if (session == null) {
            return null;
        }
        String key = key(session);
        session.setAttribute(KEY, key);
        return key;
    }

    /** Calls back when the session with a key ends, and returns what stops watching for that. */
    public static Runnable watch(@Nullable String key, RecipientIndex index, Consumer<Closing> onEnd) {
        if (key == null) {
            return () -> {};
        }
        Member entry = index.add(
                ADDRESS, new Watcher(UUID.randomUUID(), onEnd), Map.of(Audience.Layer.IDENTIFIER, Set.of(key)));
        return () -> index.remove(entry);
    }

    private static String key(HttpSession session) {
        return session.getAttribute(KEY) instanceof String key ? key : Digests.of(List.of(session.getId()));
    }

    @Override
    public void sessionDestroyed(HttpSessionEvent event) {
        end(Set.of(key(event.getSession())));
    }

    /** For a logout that keeps the session, or whose session store tells no listener, as Spring Session's often do not. */
    public void endCurrent() {
        if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes attributes) {
            HttpSession session = attributes.getRequest().getSession(false);
            String requested = attributes.getRequest().getRequestedSessionId();
            if (session != null || requested != null) {
                end(Set.of(session != null ? key(session) : Digests.of(List.of(requireNonNull(requested)))));
            }
        }
    }

    private void end(Set<String> keys) {
        Selector.Filter filter = new Selector.Filter(Map.of(Audience.Layer.IDENTIFIER, keys), Operator.OR);
        commands.get()
                .publish(
                        new Command(
                                ADDRESS,
                                new Selector(filter, Selector.Filter.NONE, null),
                                new Command.Disconnect(Closing.LOGGED_OUT)),
                        false);
    }

    /** Only a disconnect is ever addressed to a session. */
    private record Watcher(UUID id, Consumer<Closing> onEnd) implements Recipient {

        @Override
        public void exceeded(Limit limit, String consequence) {}

        @Override
        public void disconnect(Closing closing) {
            onEnd.accept(closing);
        }

        @Override
        public Format format(@Nullable String preferred) {
            throw new IllegalStateException("No event is addressed to a session");
        }

        @Override
        public boolean takes(Message message, @Nullable String channel) {
            return false;
        }

        @Override
        public void send(Frame frame) {
            throw new IllegalStateException("No event is addressed to a session");
        }
    }
}
