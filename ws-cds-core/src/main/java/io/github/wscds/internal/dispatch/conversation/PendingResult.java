package io.github.wscds.internal.dispatch.conversation;

import io.github.wscds.WsException;
import io.github.wscds.internal.handler.AsyncResults;
import io.github.wscds.internal.handler.Returns;
import io.github.wscds.internal.handler.Route;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Waits for a result that is not there yet without holding a thread, and cancels it with its call. */
final class PendingResult {

    private static final long LONGEST_POLL_MILLIS = 100;

    private final Call call;
    private final Calls calls;
    private final Route route;
    private final Collaborators shared;
    private final BiConsumer<@Nullable Object, @Nullable Throwable> arrival;

    /** The arrival is given the value or the failure, on a thread that has the connection's identity. */
    PendingResult(
            Call call,
            Calls calls,
            Route route,
            Collaborators shared,
            BiConsumer<@Nullable Object, @Nullable Throwable> arrival) {
        this.call = call;
        this.calls = calls;
        this.route = route;
        this.shared = shared;
        this.arrival = arrival;
    }

    /** Starts to wait for a value that is not there yet, and returns false for any other. */
    boolean await(@Nullable Object value, Returns returns) throws Exception {

        if (value instanceof CompletionStage<?> stage) {
            if (stage instanceof Future<?> future) {
                call.onCancel(() -> future.cancel(true));
            }
            hold();
            var unused = stage.whenComplete((next, failure) -> calls.runHere(() -> arrival.accept(next, failure)));
        } else if (value instanceof Future<?> future) {
            call.onCancel(() -> future.cancel(true));
            hold();
            poll(future, 1);
        } else {
            return subscribe(value, returns) || startMvcResult(value, returns);
        }
        return true;
    }

    private boolean subscribe(@Nullable Object value, Returns returns) {
        AsyncResults.Source source = AsyncResults.source(value);
        if (source == null) {
            return false;
        }
        hold();
        // A publisher may produce on the thread that asks it, which must not be the inbox's.
        calls.runAside(() ->
                source.publisher().subscribe(new ResultSubscriber(call, calls, source.single(), returns, arrival)));
        return true;
    }

    /** Asked only after the publishers, since some of Reactor's are a {@code Callable} too. */
    private boolean startMvcResult(@Nullable Object value, Returns returns) throws Exception {
        if (value == null || !MvcAsyncResult.isOne(value)) {
            return false;
        }
        MvcAsyncResult pending = new MvcAsyncResult(call, calls, this::surround);
        await(pending.result(), returns);
        pending.start(value, shared.application());
        return true;
    }

    /** Gives this thread the caller's identity and the handler's scopes, and returns what restores it. */
    private Runnable surround() {
        Runnable leave =
                shared.callers().enter(calls.socket(), calls.connection().login());
        try {
            Runnable endScopes = route.beginScopes(call);
            return () -> {
                try {
                    endScopes.run();
                } finally {
                    leave.run();
                }
            };
        } catch (RuntimeException ex) {
            leave.run();
            throw ex;
        }
    }

    /** A plain future has no callback, and waiting for it would take a thread from the handlers. */
    private void poll(Future<?> future, long pauseMillis) {
        if (future.isDone()) {
            calls.runAside(() -> {
                try {
                    arrival.accept(future.get(), null);
                } catch (ExecutionException | InterruptedException | CancellationException failure) {
                    arrival.accept(null, failure);
                }
            });
        } else if (!call.isCancelled()) {
            var unused = calls.connection()
                    .node()
                    .threads()
                    .timer()
                    .schedule(
                            () -> poll(future, Math.min(2 * pauseMillis, LONGEST_POLL_MILLIS)),
                            pauseMillis,
                            TimeUnit.MILLISECONDS);
        }
    }

    private void hold() {
        try {
            calls.open(call);
        } catch (WsException full) {
            calls.fail(call, full);
            call.cancel();
        }
    }
}
