package io.github.wscds.internal.dispatch.connection;

import io.github.wscds.WsReadyEvent;
import io.github.wscds.internal.dispatch.admission.Peer;
import io.github.wscds.internal.dispatch.admission.Seats;
import io.github.wscds.internal.dispatch.service.Services;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.Limits;
import io.github.wscds.internal.transport.Closing;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.SmartLifecycle;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** Holds the connections of this node: accepts them, watches their clocks, and ends them at shutdown. */
public final class Engine implements SmartLifecycle {

    private static final Log logger = LogFactory.getLog(Engine.class);

    /** Stops just before Spring Boot's web server begins its own graceful shutdown. */
    private static final int PHASE = SmartLifecycle.DEFAULT_PHASE - 512;

    /** The share of the shutdown timeout that handlers get. The rest is for the close frames. */
    private static final double HANDLERS_SHARE = 0.9;

    private final Services services;

    private final Node node;
    private final Seats seats;
    private final ApplicationEventPublisher events;
    private final Map<Connection, CompletableFuture<?>> connections = new ConcurrentHashMap<>();
    private volatile boolean stopped;
    private volatile @Nullable Future<?> watch;

    public Engine(Services services, Node node, ApplicationEventPublisher events) {
        this.services = services;

        this.node = node;
        this.seats = new Seats(node.limits().caps(), node.monitor());
        this.events = events;
    }

    public void checkRunning() {
        if (stopped) {
            throw new ResponseStatusException(HttpStatus.SERVICE_UNAVAILABLE, Closing.SHUTDOWN.reason());
        }
    }

    public Connection open(String path, Peer peer, Function<Connection, Conversation> conversation) {
        checkRunning();
        Runnable free = seats.take(peer);
        Connection connection = new Connection(path, peer, node, conversation);
        connection.whenClosing(free);
        CompletableFuture<?> ended = connection.join();
        connections.put(connection, ended);
        var unused = ended.thenRun(() -> connections.remove(connection));
        if (stopped) {
            connection.closeNow(Closing.SHUTDOWN);
        }
        return connection;
    }

    /** Returns the number of connections, including those that are still closing. */
    public int connectionCount() {
        return connections.size();
    }

    public long connectionCount(String path) {
        return at(path).count();
    }

    public long queuedBytes(String path) {
        return at(path).mapToLong(connection -> connection.queue().unsentBytes())
                .sum();
    }

    private Stream<Connection> at(String path) {
        return connections.keySet().stream()
                .filter(connection -> connection.path().equals(path));
    }

    public int openCalls() {
        return connections.keySet().stream()
                .mapToInt(connection -> connection.conversation().openCalls())
                .sum();
    }

    @Override
    public void start() {
        stopped = false;
        Limits limits = node.limits();
        Duration shortest = Collections.min(List.of(
                limits.timing().heartbeatInterval(),
                limits.timing().heartbeatTimeout(),
                limits.outbound().sendTimeout()));
        long period = Math.max(1, Math.min(1000, shortest.toMillis() / 5));
        watch = node.threads().timer().scheduleWithFixedDelay(this::checkAll, period, period, TimeUnit.MILLISECONDS);
        logger.info("Serving " + new TreeSet<>(services.paths()));
        events.publishEvent(new WsReadyEvent(services.paths()));
    }

    private void checkAll() {
        for (Connection connection : connections.keySet()) {
            try {
                connection.check(System.nanoTime());
            } catch (RuntimeException ex) {
                // An exception would cancel the schedule for all connections.
                logger.error(connection + " could not be checked", ex);
            }
        }
    }

    @Override
    public void stop() {
        stopped = true;
        long timeout = node.limits().timing().shutdownTimeout().toNanos();
        long start = System.nanoTime();
        connections.keySet().forEach(connection -> connection.closeWhenHandled(Closing.SHUTDOWN));
        awaitEnd(start + (long) (timeout * HANDLERS_SHARE));
        for (Connection connection : connections.keySet()) {
            if (connection.isOpen()) {
                connection.exceeded(Limit.SHUTDOWN, "it is closed before its handlers have finished");
            }
            connection.closeNow(Closing.SHUTDOWN);
        }
        awaitEnd(start + timeout);
        for (Connection connection : connections.keySet()) {
            if (!connection.isLinkEnded()) {
                connection.exceeded(Limit.SHUTDOWN, "it is cut off");
                connection.abort();
            }
        }
        Future<?> checks = watch;
        watch = null;
        if (checks != null) {
            checks.cancel(false);
        }
    }

    private void awaitEnd(long deadline) {
        CompletableFuture.allOf(connections.values().toArray(new CompletableFuture<?>[0]))
                .completeOnTimeout(null, deadline - System.nanoTime(), TimeUnit.NANOSECONDS)
                .join();
    }

    @Override
    public boolean isRunning() {
        return watch != null;
    }

    @Override
    public int getPhase() {
        return PHASE;
    }
}
