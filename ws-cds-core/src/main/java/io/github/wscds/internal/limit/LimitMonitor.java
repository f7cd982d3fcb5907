package io.github.wscds.internal.limit;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.core.log.LogMessage;

/** Counts and logs each breach of a limit. */
public final class LimitMonitor {

    private static final Log logger = LogFactory.getLog(LimitMonitor.class);

    /** Clients can cause breaches at will, so each limit warns only this often and logs the rest at debug level. */
    private static final long WARNING_INTERVAL = TimeUnit.SECONDS.toNanos(10);

    private final Map<Limit, Tally> tallies = new EnumMap<>(Limit.class);

    public LimitMonitor() {
        for (Limit limit : Limit.values()) {
            tallies.put(limit, new Tally(new LongAdder(), new AtomicLong(System.nanoTime() - WARNING_INTERVAL)));
        }
    }

    /**
     * Records a breach.
     *
     * @param subject who breached the limit; its text must not come from a client
     * @param consequence what the server does about it
     */
    public void exceeded(Limit limit, Object subject, String consequence) {
        Tally tally = requireNonNull(tallies.get(limit));
        tally.count.increment();
        LogMessage line = LogMessage.format(
                "%s exceeded %s: %s (%d so far on this node)", subject, limit.property(), consequence, count(limit));
        long now = System.nanoTime();
        long last = tally.warnedAt.get();
        if (now - last >= WARNING_INTERVAL && tally.warnedAt.compareAndSet(last, now)) {
            logger.warn(line);
        } else {
            logger.debug(line);
        }
    }

    public long count(Limit limit) {
        return requireNonNull(tallies.get(limit)).count.sum();
    }

    private record Tally(LongAdder count, AtomicLong warnedAt) {}
}
