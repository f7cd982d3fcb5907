package io.github.wscds.internal.dispatch.conversation;

import io.github.wscds.WsCall;
import io.github.wscds.WsHeaders;
import io.github.wscds.WsSocket;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.format.ResultWriter;
import io.github.wscds.spi.WsMessage;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A message from its arrival to its one final answer. Whoever {@linkplain #end ends} it first decides that answer. */
final class Call implements WsCall {

    private final Calls calls;
    private final String event;
    private final @Nullable JsonNode id;
    private final Instant receivedAt = Instant.now();
    private final Duration timeout;
    private Supplier<WsMessage> message;
    private List<Runnable> cancelListeners = List.of();
    private boolean ended;
    private boolean answered;
    private volatile @Nullable Runnable undo;
    private volatile boolean refusal;
    private volatile boolean denied;
    private volatile boolean cancelled;
    private volatile boolean expired;
    private volatile @Nullable ResultWriter writer;
    private volatile @Nullable Future<?> timer;

    Call(Calls calls, WsMessage head, Supplier<WsMessage> message, Duration timeout) {
        this.calls = calls;
        this.event = head.event();
        this.id = head.id();
        this.message = message;
        this.timeout = timeout;
    }

    @Nullable JsonNode id() {
        return id;
    }

    WsMessage message() {
        WsMessage loaded = message.get();
        setMessage(loaded);
        return loaded;
    }

    void setMessage(WsMessage changed) {
        message = () -> changed;
    }

    void setTimer(Future<?> scheduled) {
        timer = scheduled;
    }

    void setUndo(Runnable action) {
        undo = action;
    }

    /** Takes back the call's step in the contract, as it has failed. */
    void undo() {
        Runnable action = undo;
        undo = null;
        if (action != null) {
            action.run();
        }
    }

    /** Sets how its progress is written. */
    void setWriter(ResultWriter handlers) {
        writer = handlers;
    }

    void markExpiry() {
        expired = true;
    }

    /** Tells whether it was ended by its deadline. */
    boolean hasExpired() {
        return expired;
    }

    void markDenial() {
        denied = true;
    }

    boolean wasDenied() {
        return denied;
    }

    void markRefusal() {
        refusal = true;
    }

    /** Tells whether the handler closed the connection by throwing. */
    boolean wasRefusal() {
        return refusal;
    }

    /** Tells whether the client was sent a final answer. */
    synchronized boolean isAnswered() {
        return answered;
    }

    synchronized boolean hasEnded() {
        return ended;
    }

    /**
     * Ends the call, unless it has ended.
     *
     * @param answer the final frame, or null for none
     */
    boolean end(@Nullable Message answer) {
        // Under the lock, so that no progress can follow the answer.
        synchronized (this) {
            if (ended) {
                return false;
            }
            ended = true;
            answered = answer != null;
            calls.release(this, answer);
        }
        Future<?> scheduled = timer;
        if (scheduled != null) {
            scheduled.cancel(false);
        }
        calls.checkIdle();
        return true;
    }

    /** Tells the handler that nobody waits for its result. */
    void cancel() {
        List<Runnable> listeners;
        synchronized (this) {
            cancelled = true;
            listeners = cancelListeners;
            cancelListeners = List.of();
        }
        listeners.forEach(calls::runListener);
    }

    @Override
    public void onCancel(Runnable listener) {
        synchronized (this) {
            if (!cancelled) {
                cancelListeners = Stream.concat(cancelListeners.stream(), Stream.of(listener))
                        .toList();
                return;
            }
        }
        listener.run();
    }

    @Override
    public void progress(@Nullable Object data) {
        if (id != null) {
            ResultWriter own = writer;
            Message progress = Message.of(WsMessage.of(
                            WsMessage.PROGRESS,
                            own != null ? own.toTree(data) : calls.payloads().toTree(data))
                    .withId(id));
            synchronized (this) {
                if (!ended) {
                    calls.connection().sender().sendOwn(progress);
                }
            }
        }
    }

    @Override
    public boolean isCancelled() {
        return cancelled;
    }

    @Override
    public WsSocket socket() {
        return calls.socket();
    }

    @Override
    public String event() {
        return event;
    }

    @Override
    public JsonNode data() {
        return message().data();
    }

    @Override
    public WsHeaders headers() {
        return calls.payloads().toHeaders(message().headers());
    }

    @Override
    public Instant receivedAt() {
        return receivedAt;
    }

    @Override
    public Instant deadline() {
        return receivedAt.plus(timeout);
    }
}
