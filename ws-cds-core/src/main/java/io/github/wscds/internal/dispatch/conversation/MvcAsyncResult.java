package io.github.wscds.internal.dispatch.conversation;

import io.github.wscds.internal.support.EmptyWebRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.task.support.TaskExecutorAdapter;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.async.AsyncRequestTimeoutException;
import org.springframework.web.context.request.async.AsyncWebRequest;
import org.springframework.web.context.request.async.CallableProcessingInterceptor;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncManager;
import org.springframework.web.context.request.async.WebAsyncTask;
import org.springframework.web.context.request.async.WebAsyncUtils;

/**
 * Waits for a {@code DeferredResult}, a {@code WebAsyncTask} or a {@code Callable}. Only Spring's own manager can reach their
 * timeouts and callbacks, so this plays the request for it.
 */
final class MvcAsyncResult extends EmptyWebRequest implements AsyncWebRequest {

    private final Call call;
    private final Calls calls;
    private final Supplier<Runnable> surroundings;
    private final WebAsyncManager manager = WebAsyncUtils.getAsyncManager(this);
    private final CompletableFuture<@Nullable Object> result = new CompletableFuture<>();
    private final List<Runnable> onTimeout = new ArrayList<>();
    private final List<Consumer<Throwable>> onError = new ArrayList<>();
    private final List<Runnable> onCompletion = new ArrayList<>();
    private @Nullable Long timeout;

    private volatile boolean timedOut;

    /** The surroundings prepare the thread that runs a task, and return what restores it. */
    MvcAsyncResult(Call call, Calls calls, Supplier<Runnable> surroundings) {
        this.call = call;
        this.calls = calls;
        this.surroundings = surroundings;
    }

    static boolean isOne(@Nullable Object result) {
        return result instanceof DeferredResult<?>
                || result instanceof WebAsyncTask<?>
                || result instanceof Callable<?>;
    }

    /** Returns what completes with the outcome. A failure is its value, as it is for Spring. */
    CompletableFuture<@Nullable Object> result() {
        return result;
    }

    void start(Object pending, BeanFactory beans) throws Exception {
        manager.setAsyncWebRequest(this);
        if (pending instanceof DeferredResult<?> deferred) {
            manager.startDeferredResultProcessing(deferred);
        } else {
            WebAsyncTask<?> task =
                    pending instanceof WebAsyncTask<?> own ? own : new WebAsyncTask<>((Callable<?>) pending);
            task.setBeanFactory(beans);
            manager.setTaskExecutor(
                    new TaskExecutorAdapter(calls.connection().node().threads().handlers()));
            manager.registerCallableInterceptor(Surrounding.class, new Surrounding());
            manager.startCallableProcessing(task);
        }
        watch();
    }

    private void watch() {
        Future<?> timer = timeout == null || timeout <= 0
                ? null
                : calls.connection()
                        .node()
                        .threads()
                        .timer()
                        .schedule(() -> calls.runListener(this::timeOut), timeout, TimeUnit.MILLISECONDS);
        var unused = result.whenComplete((value, cancellation) -> calls.runListener(() -> {
            if (timer != null) {
                timer.cancel(false);
            }
            if (cancellation != null && call.hasExpired()) {
                onTimeout.forEach(Runnable::run);
            } else if (cancellation != null) {
                onError.forEach(handler -> handler.accept(cancellation));
            }
            onCompletion.forEach(Runnable::run);
        }));
    }

    private void timeOut() {
        if (!result.isDone()) {
            timedOut = true;
            onTimeout.forEach(Runnable::run);
        }
    }

    @Override
    public void dispatch() {
        Object value = manager.getConcurrentResult();
        result.complete(value instanceof AsyncRequestTimeoutException ? Calls.deadlineExceeded() : value);
    }

    @Override
    public void setTimeout(@Nullable Long millis) {
        timeout = millis;
    }

    @Override
    public void addTimeoutHandler(Runnable handler) {
        onTimeout.add(handler);
    }

    @Override
    public void addErrorHandler(Consumer<Throwable> handler) {
        onError.add(handler);
    }

    @Override
    public void addCompletionHandler(Runnable handler) {
        onCompletion.add(handler);
    }

    @Override
    public void startAsync() {}

    @Override
    public boolean isAsyncStarted() {
        return !result.isDone();
    }

    @Override
    public boolean isAsyncComplete() {
        return result.isDone();
    }

    /** Gives a task the caller's identity and the handler's scopes, on whichever executor it runs. */
    private final class Surrounding implements CallableProcessingInterceptor {

        private Runnable restore = () -> {};

        @Override
        public <T> void preProcess(NativeWebRequest request, Callable<T> task) {
            restore = surroundings.get();
        }

        @Override
        public <T> void postProcess(NativeWebRequest request, Callable<T> task, @Nullable Object value) {
            try {
                // Here, so that the value is written while the scopes last. After a timeout it only tells of the
                // interruption.
                if (!timedOut) {
                    result.complete(value);
                }
            } finally {
                restore.run();
            }
        }
    }
}
