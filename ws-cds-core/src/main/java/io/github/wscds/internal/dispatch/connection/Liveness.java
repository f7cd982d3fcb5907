package io.github.wscds.internal.dispatch.connection;

import io.github.wscds.internal.limit.Limits;

/** The clocks of one connection. Only the engine's timer asks it for verdicts. */
final class Liveness {

    private final Limits limits;

    private volatile long lastHeard = System.nanoTime();
    private long waitingSince = lastHeard;
    private boolean wasClosing;
    private long lastPing = lastHeard;
    private long lastUnsent = Long.MAX_VALUE;

    Liveness(Limits limits) {
        this.limits = limits;
    }

    void heard() {
        lastHeard = System.nanoTime();
    }

    /**
     * Tells what the heartbeat asks for.
     *
     * @param deaf whether reading is paused. An answer could not be heard then, so none is expected.
     */
    Verdict check(long now, boolean deaf) {
        long interval = limits.timing().heartbeatInterval().toNanos();
        if (deaf) {
            lastHeard = now;
        }
        if (lastPing - lastHeard > 0) {
            return now - lastPing >= limits.timing().heartbeatTimeout().toNanos() ? Verdict.DEAD : Verdict.FINE;
        }
        // A paused connection is still pinged, so that proxies do not take it for idle.
        if (now - (deaf ? lastPing : lastHeard) >= interval) {
            lastPing = now;
            return Verdict.PING;
        }
        return Verdict.FINE;
    }

    /** Tells whether a link that should open or end has made no progress for the send timeout. */
    boolean hasWaitedTooLong(long now, boolean closing, long unsent) {
        if (closing != wasClosing || unsent < lastUnsent) {
            wasClosing = closing;
            lastUnsent = unsent;
            waitingSince = now;
        }
        return now - waitingSince > limits.outbound().sendTimeout().toNanos();
    }

    enum Verdict {
        FINE,
        PING,
        DEAD
    }
}
