package io.github.wscds.internal.presence;

import static java.util.Objects.requireNonNull;

import io.github.wscds.Audience;
import io.github.wscds.WsPresenceEvent;
import io.github.wscds.internal.delivery.Address;
import io.github.wscds.internal.delivery.Member;
import io.github.wscds.internal.delivery.RecipientIndex;
import io.github.wscds.internal.support.DaemonThreads;
import io.github.wscds.internal.support.Tally;
import io.github.wscds.spi.WsClusterAdapter;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.core.log.LogFormatUtils;

/** Keeps the roster up to date, and publishes its changes. */
public final class Presence implements RecipientIndex.Watcher, AutoCloseable {

    private static final Tally FAILURES = new Tally(LogFactory.getLog(Presence.class));

    private final Set<String> paths;
    private final Roster roster;
    private final @Nullable Gossip gossip;
    private final ApplicationEventPublisher events;
    private final ScheduledThreadPoolExecutor worker = thread("presence");

    /** Apart, so that a slow listener cannot make this node look dead. */
    private final ScheduledThreadPoolExecutor listeners = thread("presence-events");

    private final AtomicBoolean due = new AtomicBoolean();

    public Presence(
            Set<String> paths,
            Roster roster,
            @Nullable WsClusterAdapter adapter,
            Duration timeout,
            ApplicationEventPublisher events) {
        this.paths = paths;
        this.roster = roster;
        this.events = events;
        this.gossip = adapter == null ? null : new Gossip(roster, adapter, timeout);
        if (adapter != null) {
            adapter.subscribe(
                    Gossip.CHANNEL,
                    report -> worker.execute(logged(() -> {
                        requireNonNull(gossip).receive(report);
                        flush(false);
                    })));
        }
    }

    private static ScheduledThreadPoolExecutor thread(String name) {
        return new ScheduledThreadPoolExecutor(1, new DaemonThreads(name), new ThreadPoolExecutor.DiscardPolicy());
    }

    /** Begins the heartbeat, once the adapter runs. */
    public void start(Duration interval) {
        if (gossip != null) {
            var unused = worker.scheduleWithFixedDelay(
                    logged(() -> {
                        requireNonNull(gossip).forgetSilentNodes();
                        flush(true);
                    }),
                    0,
                    interval.toMillis(),
                    TimeUnit.MILLISECONDS);
        }
    }

    @Override
    public void changed(Address address, Member member, @Nullable String context, boolean entered) {
        if (paths.contains(address.path())) {
            member.values(Audience.Layer.USER)
                    .forEach(user ->
                            roster.changeLocal(new Roster.Seat(new Roster.Place(address, context), user), entered));
            if (due.compareAndSet(false, true)) {
                worker.execute(logged(() -> flush(false)));
            }
        }
    }

    private void flush(boolean heartbeat) {
        due.set(false);
        roster.takeNews()
                .forEach((seat, online) -> listeners.execute(logged(() -> events.publishEvent(new WsPresenceEvent(
                        seat.place().address().path(),
                        seat.place().address().tenant(),
                        seat.place().context(),
                        seat.user(),
                        online)))));
        if (gossip != null) {
            gossip.report(heartbeat);
        } else {
            roster.takeLocal(false);
        }
    }

    private static Runnable logged(Runnable task) {
        return () -> {
            try {
                task.run();
            } catch (RuntimeException ex) {
                FAILURES.add(
                        1, () -> "A presence report or listener failed: " + LogFormatUtils.formatValue(ex, 300, true));
            }
        };
    }

    /** Reports the last changes first, so that the other nodes need not wait for the timeout. */
    @Override
    public void close() {
        CompletableFuture.runAsync(logged(() -> flush(false)), worker)
                .completeOnTimeout(null, 1, TimeUnit.SECONDS)
                .join();
        worker.shutdownNow();
        listeners.shutdownNow();
    }
}
