package io.github.wscds.internal.transport.engineio;

import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.transport.Closing;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Engine.IO's own heartbeat. Only a pong counts as an answer, and the next ping is timed from it. */
final class Heartbeat {

    private final EngineIoOptions options;
    private final EngineIoSession session;
    private @Nullable Future<?> next;
    private long deadline;
    private boolean stopped;

    Heartbeat(EngineIoOptions options, EngineIoSession session) {
        this.options = options;
        this.session = session;
    }

    synchronized void restart() {
        deadline = System.nanoTime()
                + options.pingInterval().plus(options.pingTimeout()).toNanos();
        schedule(this::ping, options.pingInterval().toNanos());
    }

    synchronized void stop() {
        schedule(() -> {}, 0);
        stopped = true;
    }

    /** Ends the session if its time is up. A request does not wait for the timer to notice that. */
    void check() {
        synchronized (this) {
            if (stopped || System.nanoTime() - deadline < 0) {
                return;
            }
        }
        if (session.isPaused()) {
            // The pong could not have been heard, and the client's own watchdog needs a ping.
            restartWithPing();
        } else {
            options.monitor().exceeded(Limit.HEARTBEAT, "An Engine.IO session", "it is closed");
            session.end(Closing.SILENT, Packets.CLOSE);
        }
    }

    private void restartWithPing() {
        synchronized (this) {
            deadline = System.nanoTime() + options.pingTimeout().toNanos();
        }
        ping();
    }

    private void ping() {
        synchronized (this) {
            schedule(this::check, deadline - System.nanoTime());
        }
        session.ping();
    }

    private void schedule(Runnable task, long nanos) {
        if (next != null) {
            next.cancel(false);
        }
        next = stopped ? null : options.timer().schedule(task, nanos, TimeUnit.NANOSECONDS);
    }
}
