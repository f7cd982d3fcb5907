package io.github.wscds.internal.session;

import io.github.wscds.Audience;
import io.github.wscds.Operator;
import io.github.wscds.internal.delivery.Address;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Member;
import io.github.wscds.internal.delivery.Recipient;
import io.github.wscds.internal.delivery.RecipientIndex;
import io.github.wscds.internal.delivery.Selector;
import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import java.security.Principal;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tells all nodes that a session or a login has ended. Watchers are entered in the index under an address of their own, so
 * this is an ordinary command.
 */
public final class SessionEnds {

    /** No service can have this path, since it lacks the leading slash. */
    public static final Address ADDRESS = new Address("sessions", null);

    private final RecipientIndex index;
    private final Consumer<Command> allNodes;

    public SessionEnds(RecipientIndex index, Consumer<Command> allNodes) {
        this.index = index;
        this.allNodes = allNodes;
    }

    /** Calls back when any of the keys is ended, and returns what stops watching for that. */
    Runnable watch(Set<String> keys, Consumer<Closing> onEnd) {
        Member entry =
                index.add(ADDRESS, new Watcher(UUID.randomUUID(), onEnd), Map.of(Audience.Layer.IDENTIFIER, keys));
        return () -> index.remove(entry);
    }

    void end(String key) {
        Selector.Filter filter = new Selector.Filter(Map.of(Audience.Layer.IDENTIFIER, Set.of(key)), Operator.OR);
        allNodes.accept(new Command(
                ADDRESS, new Selector(filter, Selector.Filter.NONE, null), new Command.Disconnect(Closing.LOGGED_OUT)));
    }

    /** Ends the login that a session had, unless its user is still the same. */
    void userChanged(String sessionKey, @Nullable Principal before, @Nullable Principal now) {
        if (before != null && (now == null || !now.getName().equals(before.getName()))) {
            end(SessionKeys.ofLogin(sessionKey, before));
        }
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
