package io.github.wscds.internal.cluster.redis;

import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.LimitMonitor;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The envelopes that Redis has not confirmed yet. When it is full, the oldest events make room. Commands go last, since
 * a client that misses an exit or a disconnect goes on hearing what it no longer should.
 */
final class Backlog {

    private static final int BATCH_BYTES = 512 * 1024;

    private final long capacity;
    private final LimitMonitor monitor;
    private final Deque<Entry> waiting = new ArrayDeque<>();
    /** Commands that were passed over to drop an event behind them, so they are older than all that waits. */
    private final Deque<Entry> spared = new ArrayDeque<>();

    private List<Entry> unconfirmed = List.of();
    private long bytes;

    Backlog(long capacity, LimitMonitor monitor) {
        this.capacity = capacity;
        this.monitor = monitor;
    }

    synchronized void add(Entry entry) {
        String channel = entry.channel();
        byte[] envelope = entry.envelope();
        if (envelope.length > capacity) {
            monitor.exceeded(Limit.ADAPTER_BUFFER, "One event for " + channel, "it does not reach the other nodes");
            entry.settle(new IllegalArgumentException("It is larger than " + Limit.ADAPTER_BUFFER.property()));
            return;
        }
        waiting.addLast(entry);
        bytes += envelope.length;
        while (bytes > capacity) {
            Entry oldest = waiting.poll();
            if (oldest != null && !oldest.event()) {
                spared.addLast(oldest);
            } else {
                bytes -= (oldest != null ? oldest : spared.removeFirst()).envelope().length;
                monitor.exceeded(Limit.ADAPTER_BUFFER, "What waits for Redis", "the oldest event is dropped");
            }
        }
        notifyAll();
    }

    /** Returns the next batch, or after the wait an empty one. Until it is confirmed, the same one is returned again. */
    synchronized List<Entry> batch(Duration patience) throws InterruptedException {
        awaitEmptiness(false, patience);
        if (unconfirmed.isEmpty()) {
            unconfirmed = new ArrayList<>();
            for (long taken = 0; taken < BATCH_BYTES && size() > unconfirmed.size(); ) {
                Entry entry = (spared.isEmpty() ? waiting : spared).removeFirst();
                unconfirmed.add(entry);
                taken += entry.envelope().length;
                bytes -= entry.envelope().length;
            }
        }
        return unconfirmed;
    }

    synchronized void confirm() {
        unconfirmed.forEach(entry -> entry.settle(null));
        unconfirmed = List.of();
        notifyAll();
    }

    synchronized int size() {
        return spared.size() + waiting.size() + unconfirmed.size();
    }

    /** Waits until all is confirmed, then forgets what is left and returns how many envelopes that were. */
    synchronized int drain(Duration patience) throws InterruptedException {
        awaitEmptiness(true, patience);
        int left = size();
        waiting.clear();
        spared.clear();
        bytes = 0;
        unconfirmed = List.of();
        return left;
    }

    private void awaitEmptiness(boolean empty, Duration patience) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        while ((size() == 0) != empty && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // Entries are never compared.
    record Entry(
            String channel,
            byte[] envelope,
            boolean event,
            @Nullable CompletableFuture<@Nullable Void> outcome) {

        Entry(String channel, byte[] envelope, boolean event) {
            this(channel, envelope, event, null);
        }

        /** Tells whoever waits for this entry. One that is dropped from a full buffer runs into their timeout. */
        void settle(@Nullable RuntimeException failure) {
            if (outcome != null && failure == null) {
                outcome.complete(null);
            } else if (outcome != null && failure != null) {
                outcome.completeExceptionally(failure);
            }
        }
    }
}
