package io.github.wscds.internal.dispatch.conversation;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.WsCloseException;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.internal.dispatch.connection.Connection;
import io.github.wscds.internal.dispatch.connection.Node;
import io.github.wscds.internal.format.MalformedFrameException;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.spi.WsMessage;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The open calls of one connection, and every way in which one ends. */
final class Calls {

    private static final Log logger = LogFactory.getLog(Calls.class);

    private final DefaultSocket socket;
    private final Collaborators shared;

    /** By id, or by themselves for the messages without one whose result is still to come. */
    private final Map<Object, Call> open = new ConcurrentHashMap<>();

    private final AtomicReference<@Nullable Runnable> whenIdle = new AtomicReference<>();
    private final AtomicInteger answering = new AtomicInteger();
    private volatile @Nullable Call running;

    Calls(DefaultSocket socket, Collaborators shared) {
        this.socket = socket;
        this.shared = shared;
    }

    DefaultSocket socket() {
        return socket;
    }

    Connection connection() {
        return socket.connection();
    }

    Payloads payloads() {
        return shared.payloads();
    }

    int size() {
        return open.size();
    }

    /** Counts a call as open, unless it is, and starts its deadline. It throws if there is no room for it. */
    void open(Call call) {
        Object key = key(call);
        Call present = open.get(key);
        if (call.equals(present) || call.hasEnded()) {
            return;
        }
        if (present != null) {
            throw new WsException(WsErrorCode.INVALID_ARGUMENT, "A call with this id is still open");
        }
        Node node = connection().node();
        if (open.size() >= node.limits().calls().open()) {
            connection().exceeded(Limit.OPEN_CALLS, "the call is refused");
            throw new WsException(WsErrorCode.RESOURCE_EXHAUSTED, "Too many calls are open");
        }
        open.put(key, call);
        long left = Duration.between(Instant.now(), call.deadline()).toMillis();
        call.setTimer(node.threads().timer().schedule(() -> expire(call), left, TimeUnit.MILLISECONDS));
        if (!connection().isOpen()) {
            abandon(call);
        }
    }

    /** Names the call that the inbox is running. Even without an id, it learns when its client leaves. */
    void setRunning(@Nullable Call call) {
        running = call;
        if (call != null && !connection().isOpen()) {
            call.cancel();
        }
    }

    /** Frees the id first, as the client may use it again at once. The connection is not idle until the answer is queued. */
    void release(Call call, @Nullable Message answer) {
        answering.incrementAndGet();
        try {
            open.remove(key(call), call);
            if (answer != null) {
                connection().sender().answer(answer);
            }
        } finally {
            answering.decrementAndGet();
        }
    }

    private static Object key(Call call) {
        return requireNonNullElse(call.id(), call);
    }

    void succeed(Call call, JsonNode result, JsonNode mappings) {
        JsonNode id = call.id();
        call.end(
                id == null
                        ? null
                        : Message.of(WsMessage.of(WsMessage.RESULT, result).withId(id), mappings, null));
    }

    /** Ends a call with an error, or closes the connection if the failure or the settings ask for that. */
    boolean fail(Call call, Throwable failure) {
        if (failure instanceof WsException error && error.getCode().equals(WsErrorCode.PERMISSION_DENIED.name())) {
            call.markDenial();
        }
        if (failure instanceof WsCloseException close) {
            call.markRefusal();
            connection().dismiss(Closing.of(close));
            return call.end(null);
        }
        if (failure instanceof MalformedFrameException malformed && malformed.limit() != null) {
            connection().exceeded(malformed.limit(), "the message is refused");
        }
        WsMessage error = shared.failures().describe(failure, socket, call.event());
        boolean answered = call.end(Message.of(error.withId(call.id())));
        Closing closing = answered ? shared.failures().closingFor(error) : null;
        if (closing != null) {
            connection().dismiss(closing);
        }
        return answered;
    }

    /** An unknown id is no error: the answer may have crossed the cancellation on the wire. */
    void cancel(@Nullable JsonNode id) {
        Call call = id == null ? null : open.get(id);
        if (call != null && fail(call, new WsException(WsErrorCode.CANCELLED, "The call was cancelled"))) {
            call.cancel();
        }
    }

    static WsException deadlineExceeded() {
        return new WsException(WsErrorCode.DEADLINE_EXCEEDED, "The call took too long");
    }

    private void expire(Call call) {
        if (fail(call, deadlineExceeded())) {
            call.markExpiry();
            connection().exceeded(Limit.CALL_TIMEOUT, "the call is ended");
            call.cancel();
        }
    }

    /** The connection is closing, so no answer can be sent. */
    void abandonAll() {
        open.values().forEach(this::abandon);
        Call current = running;
        if (current != null) {
            current.cancel();
        }
    }

    private void abandon(Call call) {
        call.end(null);
        call.cancel();
    }

    /** Runs a task once no call is open. */
    void whenIdle(Runnable task) {
        whenIdle.set(task);
        checkIdle();
    }

    void checkIdle() {
        Runnable task = open.isEmpty() && answering.get() == 0 ? whenIdle.getAndSet(null) : null;
        if (task != null) {
            task.run();
        }
    }

    /** Runs application code outside the inbox, with the connection's identity. */
    void runAside(Runnable task) {
        connection().node().threads().handlers().execute(() -> runHere(task));
    }

    void runHere(Runnable task) {
        shared.callers().runAs(socket, connection().login(), task);
    }

    void runListener(Runnable listener) {
        runAside(() -> {
            try {
                listener.run();
            } catch (RuntimeException ex) {
                logger.error(socket + " has a cancellation listener that failed", ex);
            }
        });
    }
}
