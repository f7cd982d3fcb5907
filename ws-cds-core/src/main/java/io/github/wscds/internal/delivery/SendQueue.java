package io.github.wscds.internal.delivery;

import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.Link;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The frames that wait for one connection. Any thread may add to it and none waits. One write is under way at a time,
 * and takes all that has gathered: a system call costs far more than a frame, so a busy node sends larger batches by
 * itself, and an idle one never delays a frame.
 */
public final class SendQueue implements Runnable, Link.Completion {

    /** Bounds what a link copies for a client that has stopped reading, and how long a ping can be held up. */
    private static final int BATCH_BYTES = 64 * 1024;

    /** A deque never shrinks, so one that grew past this is replaced when it runs empty. */
    private static final int RETAINED_FRAMES = 256;

    private final long capacity;
    private final Executor writers;

    private ArrayDeque<Frame> waiting = new ArrayDeque<>(2);
    private boolean grown;
    private @Nullable Frame outsized;
    private boolean writingOutsized;
    private long unsentBytes;
    private long batchBytes;
    private boolean busy;
    private long busySince;
    private @Nullable Link link;
    private @Nullable Closing closing;
    private boolean finished;
    private List<Runnable> awaitingRoom = List.of();

    public SendQueue(long capacity, Executor writers) {
        this.capacity = capacity;
        this.writers = writers;
    }

    /** Begins to write. Frames that came earlier have waited for this. */
    public void start(Link link) {
        synchronized (this) {
            this.link = link;
        }
        wake();
    }

    /**
     * Adds a frame, unless the queue is closing.
     *
     * @return false if there is no room for it. One frame at a time may be larger than the whole capacity.
     */
    public boolean offer(Frame frame) {
        synchronized (this) {
            if (closing != null || finished) {
                return true;
            }
            if (frame.size() > capacity && outsized == null) {
                outsized = frame;
            } else if (unsentBytes - (outsized == null ? 0 : outsized.size()) + frame.size() > capacity) {
                return false;
            }
            unsentBytes += frame.size();
            waiting.addLast(frame);
            grown |= waiting.size() > RETAINED_FRAMES;
            if (busy) {
                return true;
            }
        }
        wake();
        return true;
    }

    /** Sends a ping ahead of the waiting frames. */
    public void ping() {
        synchronized (this) {
            if (closing == null && !Frame.PING.equals(waiting.peekFirst())) {
                waiting.addFirst(Frame.PING);
            }
        }
        wake();
    }

    /** Closes the link after the waiting frames. Only the first call counts. */
    public void close(Closing reason) {
        synchronized (this) {
            if (closing == null) {
                closing = reason;
            }
        }
        wake();
    }

    /** Drops all waiting frames but these. */
    public synchronized void retain(Set<Frame> kept) {
        waiting.retainAll(kept);
        unsentBytes = batchBytes + waiting.stream().mapToLong(Frame::size).sum();
    }

    /** Drops the waiting frames. */
    public synchronized void clear() {
        waiting = new ArrayDeque<>(2);
        unsentBytes = batchBytes;
        outsized = writingOutsized ? outsized : null;
    }

    /** Drops the waiting frames and leaves the link alone from now on, because it has ended. */
    public synchronized void finish() {
        finished = true;
        clear();
    }

    /** Runs a task, which must not block, as soon as little waits. A producer that goes by this never fills the queue. */
    public void whenRoom(Runnable task) {
        synchronized (this) {
            if (!hasRoom()) {
                awaitingRoom =
                        Stream.concat(awaitingRoom.stream(), Stream.of(task)).toList();
                return;
            }
        }
        task.run();
    }

    public synchronized boolean hasRoom() {
        return unsentBytes <= Math.min(capacity / 4, BATCH_BYTES);
    }

    public synchronized long unsentBytes() {
        return unsentBytes;
    }

    /** Returns for how many nanoseconds the link has been occupied with its present write, or zero if it has none. */
    public synchronized long writingFor(long now) {
        return batchBytes > 0 ? Math.max(1, now - busySince) : 0;
    }

    private void wake() {
        synchronized (this) {
            if (busy || finished || link == null || (waiting.isEmpty() && closing == null)) {
                return;
            }
            busy = true;
        }
        writers.execute(this);
    }

    @Override
    public void run() {
        Link target;
        List<Frame> batch;
        Closing reason;
        synchronized (this) {
            if (finished) {
                return;
            }
            target = requireNonNull(link);
            batch = takeBatch();
            reason = closing;
            finished = batch.isEmpty() && reason != null;
        }
        if (!batch.isEmpty()) {
            target.write(batch, this);
        } else if (reason != null) {
            target.close(reason);
        } else {
            completed(true);
        }
    }

    private List<Frame> takeBatch() {
        List<Frame> batch = new ArrayList<>(Math.min(waiting.size(), RETAINED_FRAMES));
        while (batchBytes < BATCH_BYTES && !waiting.isEmpty()) {
            Frame frame = waiting.removeFirst();
            batch.add(frame);
            writingOutsized |= frame.equals(outsized);
            batchBytes += frame.size();
        }
        if (grown && waiting.isEmpty()) {
            waiting = new ArrayDeque<>(2);
            grown = false;
        }
        busySince = System.nanoTime();
        return batch;
    }

    @Override
    public void completed(boolean written) {
        Link target;
        List<Runnable> resumed = List.of();
        synchronized (this) {
            target = requireNonNull(link);
            unsentBytes -= batchBytes;
            batchBytes = 0;
            outsized = writingOutsized ? null : outsized;
            writingOutsized = false;
            busy = false;
            finished |= !written;
            if (written && !awaitingRoom.isEmpty() && hasRoom()) {
                resumed = awaitingRoom;
                awaitingRoom = List.of();
            }
        }
        resumed.forEach(Runnable::run);
        if (written) {
            // Through the pool and not in a loop, so that one busy connection cannot keep a writer to itself.
            wake();
        } else {
            target.abort();
        }
    }
}
