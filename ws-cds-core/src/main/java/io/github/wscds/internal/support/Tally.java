package io.github.wscds.internal.support;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.springframework.core.log.LogMessage;

/** Counts something that can happen at any rate. It warns now and then, and logs the rest at debug level. */
public final class Tally {

    private static final long WARNING_INTERVAL = TimeUnit.SECONDS.toNanos(10);

    private final Log log;
    private final LongAdder count = new LongAdder();
    private final AtomicLong warnedAt = new AtomicLong(System.nanoTime() - WARNING_INTERVAL);

    public Tally(Log log) {
        this.log = log;
    }

    public void add(long amount, Supplier<String> description) {
        count.add(amount);
        LogMessage line = LogMessage.of(() -> description.get() + " (" + count() + " so far on this node)");
        long now = System.nanoTime();
        long last = warnedAt.get();
        if (now - last >= WARNING_INTERVAL && warnedAt.compareAndSet(last, now)) {
            log.warn(line);
        } else {
            log.debug(line);
        }
    }

    public long count() {
        return count.sum();
    }
}
