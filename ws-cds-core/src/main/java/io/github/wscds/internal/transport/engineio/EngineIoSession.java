package io.github.wscds.internal.transport.engineio;

import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.Link;
import io.github.wscds.internal.transport.LinkListener;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One client's session, whichever way its packets travel. */
final class EngineIoSession implements Link {

    private final String owner;
    private final LinkListener listener;
    private final EngineIoOptions options;
    private final Outflow outflow;
    private final Polling polling;
    private final Heartbeat heartbeat;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private final AtomicBoolean ending = new AtomicBoolean();

    /** Guards the pauses alone, since the link below may call back while it resumes. */
    private final Object pauseLock = new Object();

    private volatile @Nullable Link socket;
    private volatile int pauses;
    private volatile boolean leaving;
    private boolean socketPaused;
    private @Nullable SocketSide candidate;
    private boolean upgrading;

    EngineIoSession(String owner, LinkListener listener, EngineIoOptions options) {
        this.owner = owner;
        this.listener = listener;
        this.options = options;
        this.outflow = new Outflow(options.writers(), this::abort);
        this.polling = new Polling(this, outflow, options);
        this.heartbeat = new Heartbeat(options, this);
    }

    /** Returns what completes at the end, with whether the client closed while its next poll may be on its way. */
    CompletableFuture<Boolean> start() {
        heartbeat.restart();
        listener.opened(this);
        return ended;
    }

    boolean isOwnedBy(String requester) {
        return owner.equals(requester);
    }

    boolean isAlive() {
        heartbeat.check();
        return !ending.get();
    }

    /** Returns the HTTP side, or null once there is a WebSocket. */
    @Nullable Polling polling() {
        return socket == null ? polling : null;
    }

    /** Lets a poll carry packets, unless an upgrade is under way or the session is over. */
    boolean offer(Polling.Poll poll) {
        synchronized (this) {
            if (upgrading || socket != null || ending.get()) {
                return false;
            }
            poll.offered = true;
            outflow.setCarrier(poll, true);
        }
        outflow.flush();
        return true;
    }

    synchronized boolean claimUpgrade(SocketSide side) {
        boolean free = candidate == null && socket == null && !ending.get();
        candidate = free ? side : candidate;
        return free;
    }

    boolean beginUpgrade(SocketSide side) {
        synchronized (this) {
            if (!side.equals(candidate)) {
                return false;
            }
            upgrading = true;
        }
        polling.release(Packets.NOOP);
        return true;
    }

    synchronized boolean completeUpgrade(SocketSide side, Link link) {
        socket = side.equals(candidate) ? link : socket;
        return side.equals(candidate);
    }

    synchronized boolean abandonUpgrade(SocketSide side) {
        boolean current = side.equals(candidate) && socket == null;
        if (current) {
            candidate = null;
            upgrading = false;
        }
        return current;
    }

    void carryOn(Link link, boolean base64) {
        socket = link;
        // An end that comes later sees the socket, and closes it with its reason.
        boolean over = ending.get();
        synchronized (pauseLock) {
            if (pauses > 0 && !socketPaused) {
                socketPaused = true;
                link.pause();
            }
        }
        polling.reject();
        outflow.setCarrier(
                base64
                        ? (frames, done) ->
                                link.write(frames.stream().map(Packets::asText).toList(), done)
                        : link::write,
                false);
        outflow.flush();
        if (over) {
            link.abort();
        }
    }

    /** Takes one packet, and returns whether it is one that a client may send. */
    boolean receive(Frame packet) {
        if (ending.get()) {
            return true;
        }
        int type = packet.kind() == Frame.Kind.BINARY ? '4' : packet.size() == 0 ? 0 : packet.bytes()[0];
        if (leaving && type != '1') {
            return true;
        }
        switch (type) {
            case '1' -> end(Closing.of(1000, ""), Packets.NOOP);
            case '3' -> heartbeat.restart();
            case '4' -> listener.received(packet);
            default -> {
                return type == '6';
            }
        }
        return true;
    }

    void oversized() {
        options.monitor().exceeded(Limit.MESSAGE_SIZE, "An Engine.IO session", "it is closed");
        end(Closing.TOO_BIG, Packets.CLOSE);
    }

    void ping() {
        outflow.add(List.of(Packets.PING), written -> {}, true);
    }

    @Override
    public void write(List<Frame> frames, Completion done) {
        outflow.add(frames, done, false);
    }

    boolean isPaused() {
        return pauses > 0 && !ending.get();
    }

    /** Each namespace pauses for itself, and reading goes on when none does. */
    @Override
    public void pause() {
        Link link = socket;
        synchronized (pauseLock) {
            pauses = pauses + 1;
            if (link != null && !socketPaused) {
                socketPaused = true;
                link.pause();
            }
        }
    }

    @Override
    public void resume() {
        synchronized (pauseLock) {
            pauses = pauses - 1;
            if (pauses > 0) {
                return;
            }
            if (socketPaused) {
                socketPaused = false;
                requireNonNull(socket).resume();
            }
        }
        options.writers().execute(polling::resume);
    }

    /** Closes after what waits, and takes no more messages. A client that does not take that is ended by the heartbeat. */
    @Override
    public void close(Closing closing) {
        leaving = true;
        outflow.add(List.of(Packets.CLOSE), written -> end(closing, Packets.CLOSE), false);
    }

    @Override
    public void abort() {
        end(Closing.BROKEN, Packets.CLOSE);
    }

    /**
     * Ends the session now.
     *
     * @param farewell the packet for a poll that waits, or null if the WebSocket has closed
     */
    void end(Closing closing, @Nullable Frame farewell) {
        // Under the lock, so that a poll is either refused or can be found and answered below.
        synchronized (this) {
            if (!ending.compareAndSet(false, true)) {
                return;
            }
        }
        heartbeat.stop();
        boolean released = farewell != null && polling.release(farewell);
        polling.resume();
        ended.complete(Packets.NOOP.equals(farewell) && !released && socket == null);
        listener.closed(closing);
        Link link = socket;
        if (link != null && farewell != null) {
            if (Closing.isSendable(closing.code()) && outflow.stop()) {
                link.close(closing);
            } else {
                link.abort();
            }
        }
    }

    @Override
    public @Nullable Object nativeSession() {
        Link link = socket;
        return link != null ? link.nativeSession() : null;
    }
}
