package io.github.wscds.internal.cluster.redis;

import io.github.wscds.internal.cluster.Envelopes;
import io.github.wscds.internal.cluster.Losses;
import io.github.wscds.internal.cluster.Relay;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.support.DaemonThreads;
import io.github.wscds.spi.WsClusterAdapter;
import jakarta.servlet.UnavailableException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.NestedExceptionUtils;

/**
 * The built-in adapter. One thread connects, publishes the backlog in order, and starts over when the link fails. A
 * batch whose fate is unknown is sent again, since receivers drop repeats.
 */
public final class RedisAdapter implements WsClusterAdapter, Relay, SmartLifecycle {

    private static final Log logger = LogFactory.getLog(RedisAdapter.class);

    /** Starts before, and stops after, the web server and the schedulers, so that all their events get out. */
    private static final int PHASE = -1000;

    private static final int INBOUND_QUEUE = 4096;
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration RETRY = Duration.ofMillis(400);

    /** Redis keeps nothing for subscribers that are not back yet, so after an outage they get this long to return. */
    private static final Duration GRACE = Duration.ofMillis(1500);

    private final RedisConnector connector;
    private final Settings settings;
    private final Losses losses;
    private final Backlog backlog;
    private final Map<String, Consumer<byte[]>> receivers = new ConcurrentHashMap<>();
    private final Map<String, Consumer<byte[]>> patterns = new ConcurrentHashMap<>();
    private final Executor inbound = inboundThread();
    private volatile boolean stopped;
    private volatile @Nullable Thread worker;
    private volatile @Nullable String problem = "Not connected yet";

    public RedisAdapter(RedisConnector connector, Settings settings, LimitMonitor monitor, Losses losses) {
        this.connector = connector;
        this.settings = settings;
        this.losses = losses;
        this.backlog = new Backlog(settings.buffer(), monitor);
    }

    /**
     * Fanning out happens off Lettuce's event loop, which the application's own connections share. One thread keeps the
     * order, and only a full queue holds the loop up.
     */
    private static Executor inboundThread() {
        return new ThreadPoolExecutor(
                0,
                1,
                1,
                TimeUnit.MINUTES,
                new ArrayBlockingQueue<>(INBOUND_QUEUE),
                new DaemonThreads("redis-in"),
                (task, pool) -> {
                    try {
                        pool.getQueue().put(task);
                    } catch (InterruptedException ex) {
                        Thread.currentThread().interrupt();
                    }
                });
    }

    @Override
    public void subscribe(String path, Consumer<byte[]> receiver) {
        receivers.put(channel(path), envelope -> inbound.execute(() -> receiver.accept(envelope)));
    }

    @Override
    public void publish(String path, byte[] envelope) {
        publishOn(channel(path), envelope, !Envelopes.isCommand(envelope));
    }

    /** This node's own clients get the event by way of Redis too, so that all nodes see one order, whichever relays. */
    @Override
    public CompletableFuture<?> send(Command command) {
        if (problem != null) {
            throw new UnavailableException("Redis is unavailable");
        }
        CompletableFuture<@Nullable Void> outcome = new CompletableFuture<>();
        // Not as an event that may make room, which would let a later one overtake it.
        backlog.add(
                new Backlog.Entry(channel(command.address().path()), Envelopes.unsequenced(command), false, outcome));
        return outcome.orTimeout(RedisConnector.TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Subscribes to all channels whose names begin with some text. */
    void subscribeToChannels(String start, Consumer<byte[]> receiver) {
        patterns.put(
                start.replaceAll("[*?\\[\\]\\\\]", "\\\\$0") + "*",
                message -> inbound.execute(() -> receiver.accept(message)));
    }

    void publishOn(String channel, byte[] message, boolean event) {
        if (stopped) {
            losses.add(
                    Losses.Reason.UNSENT,
                    1,
                    "An envelope for " + channel + " came after the Redis adapter had stopped");
        } else {
            backlog.add(new Backlog.Entry(channel, message, event));
        }
    }

    private String channel(String name) {
        return settings.prefix() + ":" + name;
    }

    /** Returns why the link is down, or null if it is up. */
    public @Nullable String problem() {
        return problem;
    }

    /** Returns the number of envelopes that wait for Redis. */
    public int waiting() {
        return backlog.size();
    }

    /** Waits a moment for the first attempt, so that with Redis up, the first client already hears the other nodes. */
    @Override
    public void start() {
        CompletableFuture<Boolean> tried = new CompletableFuture<>();
        Thread thread = new DaemonThreads("redis").newThread(() -> work(tried));
        worker = thread;
        stopped = false;
        thread.start();
        tried.completeOnTimeout(false, RedisConnector.TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    private void work(CompletableFuture<Boolean> tried) {
        String probeChannel = channel("probe:" + UUID.randomUUID());
        try {
            for (boolean first = true; isWorker(); first = false) {
                try (RedisLink link = new RedisLink(connector, receivers, patterns, probeChannel, losses)) {
                    problem = null;
                    logger.info("Connected to Redis, with the channels " + channel("*"));
                    tried.complete(true);
                    Thread.sleep(first ? 0 : GRACE.toMillis());
                    pump(link);
                } catch (RuntimeException | ExecutionException | TimeoutException ex) {
                    report(ex, first);
                    tried.complete(false);
                    Thread.sleep(RETRY.toMillis());
                }
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    private void pump(RedisLink link) throws InterruptedException, ExecutionException, TimeoutException {
        while (isWorker()) {
            List<Backlog.Entry> batch = backlog.batch(POLL);
            link.check();
            link.publish(batch);
            backlog.confirm();
        }
    }

    private boolean isWorker() {
        return Thread.currentThread().equals(worker);
    }

    private void report(Exception failure, boolean first) {
        boolean news = problem == null || first;
        problem = NestedExceptionUtils.getMostSpecificCause(failure).toString();
        if (news && isWorker()) {
            logger.warn("Redis is unavailable. Events for other nodes wait until it is back: " + problem);
        }
        logger.debug("Redis is unavailable", failure);
    }

    @Override
    public void stop() {
        Thread thread = worker;
        try {
            stopped = true;
            int left = backlog.drain(settings.shutdownTimeout());
            if (left > 0) {
                losses.add(Losses.Reason.UNSENT, left, left + " envelopes were still waiting for Redis at shutdown");
            }
            worker = null;
            if (thread != null) {
                thread.interrupt();
                thread.join(RedisConnector.TIMEOUT.toMillis());
            }
        } catch (InterruptedException ex) {
            worker = null;
            Thread.currentThread().interrupt();
        }
        problem = "Stopped";
    }

    @Override
    public boolean isRunning() {
        return worker != null;
    }

    @Override
    public int getPhase() {
        return PHASE;
    }

    /**
     * The adapter's properties.
     *
     * @param prefix what the name of each channel begins with
     * @param buffer the most bytes that wait for Redis
     */
    public record Settings(String prefix, long buffer, Duration shutdownTimeout) {}
}
