package io.github.wscds.internal.session;

import io.github.wscds.internal.identity.Security;
import io.github.wscds.internal.support.DaemonThreads;
import io.github.wscds.internal.support.Tally;
import io.github.wscds.internal.transport.Closing;
import java.security.Principal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.log.LogFormatUtils;

/**
 * Finds the ends of which no event tells: an expiry, a session that was deleted from its store or expired in Spring
 * Security's registry, and a login that was replaced elsewhere. It has a thread of its own, because a store may block.
 */
public final class SessionChecker implements AutoCloseable {

    private static final Duration LONGEST_TICK = Duration.ofSeconds(1);

    private final Tally failures = new Tally(LogFactory.getLog(SessionChecker.class));
    private final Map<String, Watched> byKey = new ConcurrentHashMap<>();
    private final ScheduledThreadPoolExecutor thread =
            new ScheduledThreadPoolExecutor(1, new DaemonThreads("sessions"), new ThreadPoolExecutor.DiscardPolicy());
    private final AtomicBoolean started = new AtomicBoolean();
    private final Security security;
    private final Duration interval;

    public SessionChecker(Security security, Duration interval) {
        this.security = security;
        this.interval = interval;
    }

    /** Checks a session until what this returns is run. A session is read once, however many watch it. */
    Runnable watch(String key, SessionReader reader, Watcher watcher) {
        if (!started.getAndSet(true)) {
            long tick = Math.min(interval.toMillis(), LONGEST_TICK.toMillis());
            var unused = thread.scheduleWithFixedDelay(this::checkDue, tick, tick, TimeUnit.MILLISECONDS);
        }
        byKey.compute(key, (same, known) -> {
            Watched watched =
                    known != null ? known : new Watched(reader, Instant.now().plus(LONGEST_TICK));
            watched.reader = known != null ? known.reader.with(reader) : reader;
            watched.watchers.add(watcher);
            return watched;
        });
        return () -> byKey.computeIfPresent(key, (same, watched) -> {
            watched.watchers.remove(watcher);
            return watched.watchers.isEmpty() ? null : watched;
        });
    }

    /** Returns the reader of a session that has connections on this node, or null. */
    @Nullable SessionReader reader(String key) {
        Watched watched = byKey.get(key);
        return watched == null ? null : watched.reader;
    }

    /** Runs a further check at each interval. */
    void repeat(Runnable check) {
        var unused = thread.scheduleWithFixedDelay(
                () -> attempt(check), interval.toMillis(), interval.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void checkDue() {
        for (Watched watched : byKey.values()) {
            if (!watched.due.isAfter(Instant.now()) && !thread.isShutdown()) {
                watched.due = Instant.now().plus(interval);
                attempt(() -> check(watched));
            }
        }
    }

    private void attempt(Runnable check) {
        try {
            check.run();
        } catch (RuntimeException | LinkageError ex) {
            // Closing would drop every client whenever the store is away for a moment.
            failures.add(
                    1,
                    () -> "An HTTP session could not be checked, so its connections stay open until it can be: "
                            + LogFormatUtils.formatValue(ex, 300, true));
        }
    }

    private void check(Watched watched) {
        // Taken first, since a watcher that comes later may have a newer login than the one that is read now.
        List<Watcher> watchers = List.copyOf(watched.watchers);
        SessionReader.State state = watched.reader.read();
        if (SessionReader.State.AWAY.equals(state)) {
            return;
        }
        if (state == null && !watched.missed) {
            // The news of a changed id may still be on its way from another node.
            watched.missed = true;
            watched.due = Instant.now().plus(LONGEST_TICK);
            return;
        }
        watched.missed = state == null;
        boolean ended = state == null || security.isSessionExpired(state.id());
        Principal user = state == null || ended ? null : security.userOfSession(state.attributes());
        watchers.stream()
                .filter(watcher -> ended || !watcher.stillLoggedIn().test(user))
                .forEach(watcher -> watcher.onEnd().accept(Closing.LOGGED_OUT));
        if (state != null && state.expiresAt() != null && state.expiresAt().isBefore(watched.due)) {
            watched.due = state.expiresAt();
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    /**
     * One who waits for the end of a session.
     *
     * @param stillLoggedIn is given the session's present user
     */
    record Watcher(Predicate<@Nullable Principal> stillLoggedIn, Consumer<Closing> onEnd) {}

    private static final class Watched {

        final Set<Watcher> watchers = ConcurrentHashMap.newKeySet(1);
        volatile SessionReader reader;

        /** Only the checker's thread uses these two. */
        Instant due;

        boolean missed;

        Watched(SessionReader reader, Instant due) {
            this.reader = reader;
            this.due = due;
        }
    }
}
