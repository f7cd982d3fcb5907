package io.github.wscds.internal.dispatch.admission;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.limit.Limits;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** Holds the caps on connections, for the node and for each user. */
public final class Seats {

    private final Limits.Caps caps;
    private final LimitMonitor monitor;
    private final Map<List<String>, Integer> byUser = new HashMap<>();
    private int taken;

    public Seats(Limits.Caps caps, LimitMonitor monitor) {
        this.caps = caps;
        this.monitor = monitor;
    }

    /**
     * Takes a seat, and returns what frees it.
     *
     * @throws ResponseStatusException if there is none
     */
    public Runnable take(Peer peer) {
        String name = peer.visitor().login().name();
        List<String> user =
                name == null || caps.user() == 0 ? null : List.of(requireNonNullElse(peer.tenant(), ""), name);
        Limit reached = tryTake(user);
        if (reached != null) {
            monitor.exceeded(reached, "A handshake", "it is refused");
            throw new ResponseStatusException(
                    reached == Limit.CONNECTIONS ? HttpStatus.SERVICE_UNAVAILABLE : HttpStatus.TOO_MANY_REQUESTS,
                    "Too many connections");
        }
        return () -> free(user);
    }

    private synchronized @Nullable Limit tryTake(@Nullable List<String> user) {
        if (caps.node() > 0 && taken >= caps.node()) {
            return Limit.CONNECTIONS;
        }
        if (user != null) {
            if (byUser.getOrDefault(user, 0) >= caps.user()) {
                return Limit.CONNECTIONS_PER_USER;
            }
            byUser.merge(user, 1, Integer::sum);
        }
        taken++;
        return null;
    }

    private synchronized void free(@Nullable List<String> user) {
        taken--;
        if (user != null) {
            byUser.computeIfPresent(user, (key, count) -> count == 1 ? null : count - 1);
        }
    }
}
