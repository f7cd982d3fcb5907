package io.github.wscds.internal.recovery;

import io.github.wscds.internal.cluster.Losses;
import io.github.wscds.internal.cluster.Relay;
import io.github.wscds.internal.cluster.redis.RedisAdapter;
import io.github.wscds.internal.cluster.redis.RedisConnector;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.support.DaemonThreads;
import io.github.wscds.internal.support.Tally;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.NestedExceptionUtils;

/** History in Redis Streams. Every node, the sender too, delivers what it reads from there, so all have one order. */
public final class RedisStore implements HistoryStore, SmartLifecycle {

    /** As for the adapter: it outlives the web server and the schedulers. */
    private static final int PHASE = -1000;

    private static final Duration RETRY = Duration.ofMillis(400);
    private static final Duration CATCH_UP = Duration.ofSeconds(2);

    private final Supplier<Streams> connector;
    private final Duration shutdownTimeout;
    private final Losses losses;
    private final StreamWriter writer;
    private final Tally outages = new Tally(LogFactory.getLog(RedisStore.class));
    private final AtomicReference<@Nullable Streams> writing = new AtomicReference<>();
    private final AtomicReference<@Nullable Streams> reading = new AtomicReference<>();
    private final Set<Thread> workers = ConcurrentHashMap.newKeySet();
    private volatile @Nullable StreamReader reader;
    private volatile boolean running;

    private volatile boolean failing;

    /** Before the first start, events wait as they do in an outage. */
    private volatile boolean stopped;

    public RedisStore(
            RedisConnector redis,
            RedisAdapter.Settings settings,
            Retention retention,
            LimitMonitor monitor,
            Losses losses) {
        this.connector = () -> new Streams(redis, settings.prefix(), retention);
        this.shutdownTimeout = settings.shutdownTimeout();
        this.losses = losses;
        this.writer = new StreamWriter(settings.buffer(), monitor, losses);
    }

    @Override
    public void open(Map<String, Journal> journals) {
        reader = journals.isEmpty() ? null : new StreamReader(journals, losses);
    }

    @Override
    public CompletableFuture<?> append(Command command, boolean confirmed, Function<String, Journal> journals) {
        if (confirmed && writing.get() == null && writer.size() > 0) {
            throw new Relay.UnavailableException("Redis is unavailable");
        }
        if (stopped) {
            losses.add(Losses.Reason.UNSENT, 1, "An event came after the history's store had stopped");
            return CompletableFuture.failedFuture(new Relay.UnavailableException("The history's store has stopped"));
        }
        CompletableFuture<?> outcome = writer.add(command, confirmed);
        return confirmed ? outcome.orTimeout(RedisConnector.TIMEOUT.toMillis(), TimeUnit.MILLISECONDS) : outcome;
    }

    @Override
    public boolean isShared() {
        return true;
    }

    @Override
    public void catchUp() {
        StreamReader current = reader;
        if (current != null && reading.get() != null) {
            current.nextCheck()
                    .completeOnTimeout(false, CATCH_UP.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
        }
    }

    @Override
    public boolean hasCaughtUpSince(long nanoTime) {
        StreamReader current = reader;
        return current == null || current.caughtUpAt() - nanoTime > 0;
    }

    @Override
    public void remember(String key, String note) {
        writer.remember(key, note);
    }

    @Override
    public @Nullable String recall(String key) {
        Streams streams = writing.get();
        try {
            return streams == null ? null : streams.recall(key);
        } catch (RuntimeException ex) {
            outages.add(1, () -> "A session could not be read from Redis: " + ex);
            return null;
        }
    }

    /** Returns how much waits for Redis. */
    public int waiting() {
        return writer.size();
    }

    /** Tells whether both of its connections work, or are not needed. */
    public boolean isConnected() {
        return reader == null ? !failing || writer.size() == 0 : reading.get() != null && writing.get() != null;
    }

    @Override
    public void start() {
        running = true;
        stopped = false;
        StreamReader current = reader;
        spawn("write", writing, writer::step);
        if (current != null) {
            CompletableFuture<Boolean> loaded = current.nextCheck();
            spawn("read", reading, current::step);
            loaded.completeOnTimeout(false, RedisConnector.TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
        }
    }

    private void spawn(String name, AtomicReference<@Nullable Streams> connected, Step step) {
        Thread thread = new DaemonThreads("stream-" + name).newThread(() -> work(connected, step));
        workers.add(thread);
        thread.start();
    }

    private void work(AtomicReference<@Nullable Streams> connected, Step step) {
        try {
            while (workers.contains(Thread.currentThread())) {
                // An application without recovery opens no connection.
                if (reader != null || writer.size() > 0) {
                    workUntilFailure(connected, step);
                }
                Thread.sleep(RETRY.toMillis());
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    private void workUntilFailure(AtomicReference<@Nullable Streams> connected, Step step) throws InterruptedException {
        try (Streams streams = connector.get()) {
            connected.set(streams);
            while (workers.contains(Thread.currentThread())) {
                step.take(streams);
                failing = false;
            }
        } catch (RuntimeException ex) {
            failing = true;
            if (running) {
                outages.add(
                        1,
                        () -> "Redis is unavailable. Events of services with recovery wait until it is back: "
                                + NestedExceptionUtils.getMostSpecificCause(ex));
            }
        } finally {
            connected.set(null);
        }
    }

    @Override
    public void stop() {
        running = false;
        stopped = true;
        long deadline = System.nanoTime() + shutdownTimeout.toNanos();
        while (writer.size() > 0 && deadline - System.nanoTime() > 0) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
        }
        int left = writer.size();
        if (left > 0) {
            losses.add(Losses.Reason.UNSENT, left, "Events were still waiting for their streams at shutdown");
        }
        List<Thread> ending = List.copyOf(workers);
        workers.clear();
        ending.forEach(Thread::interrupt);
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return PHASE;
    }

    @FunctionalInterface
    private interface Step {

        void take(Streams streams) throws InterruptedException;
    }
}
