package io.github.wscds.internal.limit;

import static java.util.Objects.requireNonNull;

import io.github.wscds.WsConnection;
import io.github.wscds.internal.support.Listeners;
import io.github.wscds.internal.support.Tally;
import java.util.EnumMap;
import java.util.Map;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Counts and logs each breach of a limit. */
public final class LimitMonitor {

    private static final Log logger = LogFactory.getLog(LimitMonitor.class);

    private final Map<Limit, Tally> tallies = new EnumMap<>(Limit.class);

    private final Listeners listeners;

    public LimitMonitor(Listeners listeners) {
        this.listeners = listeners;
        for (Limit limit : Limit.values()) {
            tallies.put(limit, new Tally(logger));
        }
    }

    /**
     * Records a breach.
     *
     * @param subject who breached the limit; its text must not come from a client
     * @param consequence what the server does about it
     */
    public void exceeded(Limit limit, Object subject, String consequence) {
        requireNonNull(tallies.get(limit)).add(1, () -> subject + " exceeded " + limit.property() + ": " + consequence);
        listeners.tell(listener -> listener.onLimitExceeded(
                limit.property(), subject instanceof WsConnection connection ? connection : null));
    }

    public Listeners listeners() {
        return listeners;
    }

    public long count(Limit limit) {
        return requireNonNull(tallies.get(limit)).count();
    }
}
