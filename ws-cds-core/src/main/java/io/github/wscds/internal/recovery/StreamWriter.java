package io.github.wscds.internal.recovery;

import io.github.wscds.internal.cluster.CommandJson;
import io.github.wscds.internal.cluster.Losses;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.LimitMonitor;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.LinkedBlockingQueue;

/** The commands that wait for Redis. When they fill the buffer, the oldest are dropped, and leave a gap that clients are told of. */
final class StreamWriter {

    private static final int BATCH = 200;
    private static final Duration POLL = Duration.ofMillis(100);

    private final String sender = UUID.randomUUID().toString();
    private final long capacity;
    private final LimitMonitor monitor;
    private final Losses losses;
    private final Deque<Pending> waiting = new ArrayDeque<>();
    private final Map<String, Long> lost = new HashMap<>();
    private final Queue<Map.Entry<String, String>> notes = new LinkedBlockingQueue<>(100_000);
    private final Deque<Batch> unconfirmed = new ConcurrentLinkedDeque<>();
    private final Map<String, Long> epochs = new HashMap<>();
    private long bytes;
    private long batches;

    /** Whether Redis may have taken the first unconfirmed batch, though no answer came. */
    private boolean inDoubt;

    StreamWriter(long capacity, LimitMonitor monitor, Losses losses) {
        this.capacity = capacity;
        this.monitor = monitor;
        this.losses = losses;
    }

    /**
     * Queues a command.
     *
     * @param atLeastOnce whether a repeat is better than a loss. For any command that is no event, it always is.
     */
    CompletableFuture<?> add(Command command, boolean atLeastOnce) {
        Pending added = new Pending(
                command.address().path(),
                CommandJson.write(command),
                atLeastOnce || !(command.action() instanceof Command.Send),
                new CompletableFuture<>());
        List<Pending> dropped = new ArrayList<>();
        synchronized (this) {
            if (added.command().length > capacity) {
                dropped.add(added);
            } else {
                waiting.add(added);
                bytes += added.command().length;
            }
            while (bytes > capacity) {
                bytes -= waiting.getFirst().command().length;
                dropped.add(waiting.removeFirst());
            }
            dropped.forEach(pending -> lost.merge(pending.path(), 1L, Long::sum));
            notifyAll();
        }
        dropped.forEach(pending -> monitor.exceeded(
                Limit.ADAPTER_BUFFER, "What waits for the stream of " + pending.path(), "an event is dropped"));
        return dropped.contains(added)
                ? CompletableFuture.failedFuture(
                        new IllegalArgumentException("It is larger than " + Limit.ADAPTER_BUFFER.property()))
                : added.outcome();
    }

    synchronized void remember(String key, String note) {
        if (notes.offer(Map.entry(key, note))) {
            notifyAll();
        }
    }

    synchronized int size() {
        return waiting.size() + unconfirmed.size() + notes.size();
    }

    void step(Streams streams) throws InterruptedException {
        if (unconfirmed.isEmpty()) {
            gather();
        }
        for (Batch batch = unconfirmed.peek(); batch != null; batch = unconfirmed.peek()) {
            append(streams, batch);
            unconfirmed.remove();
            batch.entries().forEach(pending -> pending.outcome().complete(true));
        }
        for (Map.Entry<String, String> note = notes.peek(); note != null; note = notes.peek()) {
            streams.remember(note.getKey(), note.getValue());
            notes.remove();
        }
    }

    /** A Redis that has lost its data no longer knows what it took. Clients may have had those events, so they are left out. */
    private void append(Streams streams, Batch batch) {
        String path = batch.path();
        long epoch = epochs.computeIfAbsent(path, unknown -> streams.head(path).epoch());
        boolean forgotten = inDoubt && streams.head(path).epoch() != epoch;
        List<byte[]> commands = batch.entries().stream()
                .filter(pending -> !forgotten || pending.repeatable())
                .map(Pending::command)
                .toList();
        int leftOut = batch.entries().size() - commands.size();

        inDoubt |= streams.isOpen();
        Offset head = streams.append(path, sender, batch.number(), batch.lost() + leftOut, commands);
        inDoubt = false;

        epochs.put(path, head.epoch());
        if (leftOut > 0) {
            losses.add(Losses.Reason.UNSENT, leftOut, "Redis lost its data before it had confirmed events for " + path);
        }
    }

    @SuppressWarnings("WaitNotInLoop") // The caller is the loop.
    private synchronized void gather() throws InterruptedException {
        if (waiting.isEmpty() && notes.isEmpty() && lost.isEmpty()) {
            wait(POLL.toMillis());
        }
        Map<String, List<Pending>> byPath = new HashMap<>();
        lost.keySet().forEach(path -> byPath.put(path, new ArrayList<>()));
        for (int n = 0; n < BATCH && !waiting.isEmpty(); n++) {
            Pending pending = waiting.remove();
            bytes -= pending.command().length;
            byPath.computeIfAbsent(pending.path(), path -> new ArrayList<>()).add(pending);
        }
        byPath.forEach(
                (path, entries) -> unconfirmed.add(new Batch(path, ++batches, lost.getOrDefault(path, 0L), entries)));
        lost.clear();
    }

    @SuppressWarnings("ArrayRecordComponent") // Only identity matters.
    private record Pending(String path, byte[] command, boolean repeatable, CompletableFuture<Boolean> outcome) {}

    private record Batch(String path, long number, long lost, List<Pending> entries) {}
}
