package io.github.wscds.internal.transport.engineio;

import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.Link;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The frames that wait for a session's carrier. Several namespaces write at once, and one write is under way at a time. */
final class Outflow {

    /** Each namespace has one write waiting at most. More come only from a client that asks for answers and reads none. */
    private static final int MAX_WAITING = 4096;

    private final Executor executor;
    private final Runnable onFailure;
    private final Deque<Write> waiting = new ArrayDeque<>(2);
    private @Nullable Carrier carrier;
    private boolean once;
    private boolean busy;

    Outflow(Executor executor, Runnable onFailure) {
        this.executor = executor;
        this.onFailure = onFailure;
    }

    void add(List<Frame> frames, Link.Completion done, boolean first) {
        boolean full;
        synchronized (this) {
            full = waiting.size() >= MAX_WAITING;
            if (first) {
                waiting.addFirst(new Write(frames, done));
            } else if (!full) {
                waiting.addLast(new Write(frames, done));
            }
        }
        if (full) {
            onFailure.run();
        } else {
            flush();
        }
    }

    /**
     * Sets what frames leave on.
     *
     * @param single whether it takes only one write, as a poll does
     */
    synchronized void setCarrier(Carrier next, boolean single) {
        carrier = next;
        once = single;
    }

    /** Writes nothing more, and returns whether the carrier is idle. */
    synchronized boolean stop() {
        carrier = null;
        waiting.clear();
        return !busy;
    }

    /** Takes a carrier back, and returns whether nothing had been written on it. */
    synchronized boolean withdraw(Carrier given) {
        boolean unused = given.equals(carrier);
        carrier = unused ? null : carrier;
        return unused;
    }

    void flush() {
        Carrier target;
        List<Write> writes;
        synchronized (this) {
            if (busy || carrier == null || waiting.isEmpty()) {
                return;
            }
            busy = true;
            target = carrier;
            carrier = once ? null : carrier;
            writes = List.copyOf(waiting);
            waiting.clear();
        }
        target.write(flatten(writes), written -> {
            boolean more;
            synchronized (this) {
                busy = false;
                more = !waiting.isEmpty();
            }
            writes.forEach(write -> write.done().completed(written));
            if (!written) {
                onFailure.run();
            } else if (more) {
                executor.execute(this::flush);
            }
        });
    }

    private static List<Frame> flatten(List<Write> writes) {
        List<Frame> frames = new ArrayList<>(writes.get(0).frames().size());
        for (Write write : writes) {
            for (Frame frame : write.frames()) {
                if (frame.attachments().isEmpty()) {
                    frames.add(frame);
                } else {
                    frames.add(frame.withAttachments(List.of()));
                    frames.addAll(frame.attachments());
                }
            }
        }
        return frames;
    }

    /** A poll, or a WebSocket. */
    @FunctionalInterface
    interface Carrier {

        void write(List<Frame> frames, Link.Completion done);
    }

    private record Write(List<Frame> frames, Link.Completion done) {}
}
