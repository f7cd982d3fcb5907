package io.github.wscds.internal.dispatch.connection;

import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.Limits;
import io.github.wscds.internal.transport.Link;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What waits to be handled for one connection. Tasks run one at a time and in order. When too much waits, the link stops
 * reading until half of it is gone, so nothing is dropped and TCP slows the client down.
 */
final class Inbox implements Runnable {

    /** After this many tasks the thread goes back to the pool, so that a flood cannot keep it from other connections. */
    private static final int TURN = 64;

    private final Executor executor;
    private final Limits.Inbound limits;
    private final Deque<Task> waiting = new ArrayDeque<>(2);
    private long waitingBytes;
    private boolean running;
    private boolean sealed;
    private @Nullable Link paused;

    Inbox(Executor executor, Limits.Inbound limits) {
        this.executor = executor;
        this.limits = limits;
    }

    /** Adds a step of the connection's lifecycle, which no limit applies to and {@link #dropMessages} keeps. */
    void add(Runnable step) {
        synchronized (this) {
            waiting.add(new Task(step, 0, false));
        }
        wake();
    }

    /** Adds the handling of a message, and returns the limit that made the link pause, if one did. */
    @Nullable Limit add(Runnable handling, int bytes, Link link) {
        Limit reached = null;
        synchronized (this) {
            if (sealed) {
                return null;
            }
            waiting.add(new Task(handling, bytes, true));
            waitingBytes += bytes;
            if (paused == null
                    && (waiting.size() >= limits.waitingMessages() || waitingBytes >= limits.waitingBytes())) {
                reached = waitingBytes >= limits.waitingBytes() ? Limit.WAITING_BYTES : Limit.WAITING_MESSAGES;
                paused = link;
                link.pause();
            }
        }
        wake();
        return reached;
    }

    /** Drops the messages that wait, and takes no more. */
    synchronized void dropMessages() {
        waiting.removeIf(Task::message);
        waitingBytes = 0;
        seal();
    }

    /**
     * Takes no more messages, not even one that another thread is reading now. The link reads on, because a closing
     * connection has to hear the client's close frame.
     */
    synchronized void seal() {
        sealed = true;
        resume();
    }

    synchronized boolean isPaused() {
        return paused != null;
    }

    private void resume() {
        Link link = paused;
        paused = null;
        if (link != null) {
            link.resume();
        }
    }

    private void wake() {
        synchronized (this) {
            if (running || waiting.isEmpty()) {
                return;
            }
            running = true;
        }
        executor.execute(this);
    }

    @Override
    public void run() {
        try {
            for (int i = 0; i < TURN; i++) {
                Task task = next();
                if (task == null) {
                    return;
                }
                task.work().run();
            }
        } finally {
            synchronized (this) {
                running = false;
            }
            wake();
        }
    }

    private synchronized @Nullable Task next() {
        Task task = waiting.poll();
        waitingBytes -= task == null ? 0 : task.bytes();
        if (waiting.size() <= limits.waitingMessages() / 2 && waitingBytes <= limits.waitingBytes() / 2) {
            resume();
        }
        return task;
    }

    private record Task(Runnable work, int bytes, boolean message) {}
}
