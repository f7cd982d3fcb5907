package io.github.wscds.internal.dispatch.conversation;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * The {@code wsAuth} calls of a connection. One must not wait for a slow handler while the old token runs out. It also
 * keeps its place in the inbox, so that the messages behind it see the new login.
 */
final class RenewalQueue {

    private final Calls calls;
    private final Consumer<Call> renewal;
    private final Queue<Call> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean running = new AtomicBoolean();

    RenewalQueue(Calls calls, Consumer<Call> renewal) {
        this.calls = calls;
        this.renewal = renewal;
    }

    /** Starts a renewal, and returns what the inbox runs in its place. */
    Runnable add(Call call) {
        waiting.add(call);
        if (running.compareAndSet(false, true)) {
            calls.runAside(() -> {
                do {
                    drain();
                    running.set(false);
                } while (!waiting.isEmpty() && running.compareAndSet(false, true));
            });
        }
        return this::drain;
    }

    private synchronized void drain() {
        for (Call call = waiting.poll(); call != null; call = waiting.poll()) {
            renewal.accept(call);
        }
    }
}
