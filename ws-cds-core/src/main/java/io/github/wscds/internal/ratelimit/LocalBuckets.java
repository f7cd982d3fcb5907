package io.github.wscds.internal.ratelimit;

import static java.util.Objects.requireNonNull;

import io.github.bucket4j.Bandwidth;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;

/** Buckets in this node's memory. A full bucket is no different from none, so full ones are swept out as the map grows. */
public final class LocalBuckets implements Buckets {

    private static final int FIRST_SWEEP = 1024;

    private final Map<List<String>, Entry> buckets = new ConcurrentHashMap<>();
    private volatile int nextSweep = FIRST_SWEEP;

    @Override
    public ConsumptionProbe take(List<String> key, Bandwidth bandwidth, long cost) {
        if (buckets.size() >= nextSweep) {
            sweep();
        }
        AtomicReference<ConsumptionProbe> probe = new AtomicReference<>();
        // Inside compute(), so that a sweep cannot drop a bucket between its lookup and its use.
        buckets.compute(key, (same, present) -> {
            Entry entry = present != null
                    ? present
                    : new Entry(Bucket.builder().addLimit(bandwidth).build(), bandwidth.getCapacity());
            probe.set(entry.bucket().tryConsumeAndReturnRemaining(cost));
            return entry;
        });
        return requireNonNull(probe.get());
    }

    private synchronized void sweep() {
        if (buckets.size() >= nextSweep) {
            buckets.keySet()
                    .forEach(key -> buckets.computeIfPresent(key, (same, entry) -> entry.isFull() ? null : entry));
            nextSweep = Math.max(FIRST_SWEEP, 2 * buckets.size());
        }
    }

    private record Entry(Bucket bucket, long capacity) {

        boolean isFull() {
            return bucket.getAvailableTokens() >= capacity;
        }
    }
}
