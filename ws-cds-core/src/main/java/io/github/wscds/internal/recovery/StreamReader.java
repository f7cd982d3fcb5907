package io.github.wscds.internal.recovery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.cluster.CommandJson;
import io.github.wscds.internal.cluster.Losses;
import io.lettuce.core.StreamMessage;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.core.log.LogFormatUtils;
import org.springframework.util.Assert;

/** Follows the streams from where each journal stands, so it catches up by itself after an outage. */
final class StreamReader {

    private static final Duration BLOCK = Duration.ofMillis(100);
    private static final long CHECK_INTERVAL = TimeUnit.SECONDS.toNanos(1);

    private final Map<String, Journal> journals;
    private final Losses losses;
    private final AtomicReference<@Nullable CompletableFuture<Boolean>> wanted = new AtomicReference<>();
    private volatile long caughtUpAt = System.nanoTime() - CHECK_INTERVAL;

    StreamReader(Map<String, Journal> journals, Losses losses) {
        this.journals = journals;
        this.losses = losses;
    }

    /** Returns what completes after the next comparison with the heads in Redis. */
    CompletableFuture<Boolean> nextCheck() {
        return requireNonNull(wanted.updateAndGet(present -> present != null ? present : new CompletableFuture<>()))
                .copy();
    }

    /** Returns when the last comparison that succeeded began. */
    long caughtUpAt() {
        return caughtUpAt;
    }

    void step(Streams streams) {
        CompletableFuture<Boolean> waiting = wanted.getAndSet(null);
        try {
            long now = System.nanoTime();
            if (waiting != null || now - caughtUpAt >= CHECK_INTERVAL) {
                journals.forEach((path, journal) -> catchUp(streams, path, journal));
                caughtUpAt = now;
            }
        } finally {
            if (waiting != null) {
                waiting.complete(true);
            }
        }
        Map<String, Offset> heads = new HashMap<>();
        journals.forEach((path, journal) -> heads.put(path, journal.head()));
        streams.read(heads, BLOCK).forEach(entry -> add(streams.path(entry), entry, true));
    }

    /** This also notices what leaves no entry to read: a flush, or a trim of all that was missed. */
    private void catchUp(Streams streams, String path, Journal journal) {
        Offset found = streams.head(path);
        Offset head = journal.head().compareTo(found) > 0 ? streams.abandon(path, found.epoch()) : found;
        boolean live = !journal.head().equals(Offset.NONE);
        if (journal.head().compareTo(head) > 0) {
            journal.skipTo(head);
        }
        while (journal.head().compareTo(head) < 0) {
            List<StreamMessage<String, byte[]>> page = streams.read(Map.of(path, journal.head()), Duration.ZERO);
            page.forEach(entry -> add(path, entry, live || offsetOf(entry).compareTo(head) > 0));
            if (page.isEmpty()) {
                journal.skipTo(head);
            }
        }
        journal.trim();
    }

    private static Offset offsetOf(StreamMessage<String, byte[]> entry) {
        return requireNonNull(Offset.parse(entry.getId()));
    }

    private void add(String path, StreamMessage<String, byte[]> entry, boolean live) {
        Journal journal = requireNonNull(journals.get(path));
        try {
            Assert.isTrue(field(entry, "v").equals(Streams.VERSION), "This node does not read its version");
            byte[] command = entry.getBody().getOrDefault("c", new byte[0]);
            journal.add(
                    offsetOf(entry),
                    CommandJson.read(path, command),
                    Long.parseLong(field(entry, "t")),
                    command.length,
                    live);
        } catch (RuntimeException ex) {
            losses.add(
                    Losses.Reason.SKIPPED,
                    1,
                    "Skipped an entry of the stream of " + path + ": "
                            + LogFormatUtils.formatValue(ex.getMessage(), 200, true));
            journal.skipTo(offsetOf(entry));
        }
    }

    private static String field(StreamMessage<String, byte[]> entry, String name) {
        return new String(entry.getBody().getOrDefault(name, new byte[0]), UTF_8);
    }
}
