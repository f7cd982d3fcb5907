package io.github.wscds.client;

import static java.util.Objects.requireNonNull;

import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.WsHeaders;
import io.github.wscds.internal.client.ClientCodec;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.support.DaemonThreads;
import io.github.wscds.spi.WsMessage;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.log.LogFormatUtils;
import tools.jackson.databind.node.StringNode;

/** Keeps a channel open, pairs calls with their answers, and remembers the contexts. */
final class DefaultClient implements WsClient {

    private static final Log logger = LogFactory.getLog(DefaultClient.class);

    private static final Map<Integer, WsErrorCode> REFUSALS =
            Map.of(401, WsErrorCode.UNAUTHENTICATED, 403, WsErrorCode.PERMISSION_DENIED, 404, WsErrorCode.NOT_FOUND);

    private final BiFunction<String, Channel.Events, Channel> dialer;
    private final ClientCodec codec;
    private final Duration callTimeout;
    private final Duration firstBackoff;
    private final Duration longestBackoff;
    private final ExecutorService listenerThread;
    private final List<Listener> listeners = new CopyOnWriteArrayList<>();
    private final Map<String, CompletableFuture<WsMessage>> calls = new ConcurrentHashMap<>();
    private final Bookmark bookmark = new Bookmark();
    private final AtomicLong ids = new AtomicLong();
    private final Set<String> contexts = new LinkedHashSet<>();
    private CompletableFuture<Void> connected = new CompletableFuture<>();
    private @Nullable Attempt attempt;
    private int failures;
    private boolean closed;

    DefaultClient(
            BiFunction<String, Channel.Events, Channel> dialer,
            ClientCodec codec,
            Duration callTimeout,
            Duration firstBackoff,
            Duration longestBackoff) {
        this.dialer = dialer;
        this.codec = codec;
        this.callTimeout = callTimeout;
        this.firstBackoff = firstBackoff;
        this.longestBackoff = longestBackoff;

        this.listenerThread = new ThreadPoolExecutor(
                0,
                1,
                1,
                TimeUnit.MINUTES,
                new LinkedBlockingQueue<>(),
                new DaemonThreads("client"),
                new ThreadPoolExecutor.DiscardPolicy());
    }

    synchronized void dial() {
        if (!closed) {
            Attempt next = new Attempt();
            attempt = next;
            try {
                next.channel = dialer.apply(bookmark.query(contexts), next);
            } catch (RuntimeException ex) {
                next.ended(ex.toString(), false);
            }
        }
    }

    @Override
    public synchronized CompletableFuture<Void> connected() {
        return connected.copy();
    }

    @Override
    public <T> WsClient on(String event, Class<T> type, BiConsumer<? super T, WsHeaders> listener) {
        Function<WsMessage, T> binder = codec.binder(type);
        listeners.add(new Listener(event, message -> listener.accept(binder.apply(message), codec.headers(message))));
        return this;
    }

    @Override
    public CompletableFuture<Void> emit(String event, @Nullable Object data, Map<String, ?> headers) {
        return send(codec.message(event, data, headers, null)).exceptionally(failure -> {
            throw unavailable("The connection is down");
        });
    }

    @Override
    public <T> CompletableFuture<T> call(
            String event, @Nullable Object data, Map<String, ?> headers, Class<T> resultType) {
        String id = Long.toString(ids.incrementAndGet());
        Message message = codec.message(event, data, headers, StringNode.valueOf(id));
        CompletableFuture<WsMessage> answer = new CompletableFuture<>();
        calls.put(id, answer);
        var unusedRemoval = answer.whenComplete((result, failure) -> calls.remove(id));
        var unused = send(message).whenComplete((sent, failure) -> {
            if (failure != null) {
                answer.completeExceptionally(failure);
            }
        });
        return answer.orTimeout(callTimeout.toMillis(), TimeUnit.MILLISECONDS).handleAsync((result, failure) -> {
            if (failure != null) {
                throw failure instanceof TimeoutException
                        ? new WsException(WsErrorCode.DEADLINE_EXCEEDED, "No answer came in time")
                        : unavailable("The connection is down");
            }
            if (result.event().equals(WsMessage.ERROR)) {
                throw codec.error(result);
            }
            return codec.binder(resultType).apply(result);
        });
    }

    private synchronized CompletableFuture<Void> send(Message message) {
        return attempt != null && attempt.open
                ? requireNonNull(attempt.channel).send(message)
                : CompletableFuture.failedFuture(unavailable("The connection is down"));
    }

    private static WsException unavailable(String message) {
        return new WsException(WsErrorCode.UNAVAILABLE, message);
    }

    @Override
    public synchronized void enter(String context) {
        contexts.add(context);
        request(context, false);
    }

    @Override
    public synchronized void exit(String context) {
        contexts.remove(context);
        request(context, true);
    }

    private void request(String context, boolean exit) {
        var unused = emit(EventNames.CONTEXT, Map.of("context", context, "exit", exit));
    }

    @Override
    public synchronized void close() {
        if (attempt != null) {
            attempt.ended("The client is closed", true);
        }
        stop("The client is closed");
    }

    private void stop(String reason) {
        closed = true;
        connected.completeExceptionally(unavailable(reason));
        listenerThread.shutdown();
    }

    private record Listener(String event, Consumer<WsMessage> action) {

        void tell(WsMessage message) {
            try {
                action.accept(message);
            } catch (RuntimeException ex) {
                logger.error("A listener for '" + event + "' failed", ex);
            }
        }
    }

    /** Each try at connecting has its own, so that late news of an earlier one is ignored. */
    private final class Attempt implements Channel.Events {

        private @Nullable Channel channel;
        private boolean open;
        private long openedAt;

        @Override
        public void opened() {
            synchronized (DefaultClient.this) {
                if (equals(attempt)) {
                    open = true;
                    openedAt = System.nanoTime();
                    contexts.forEach(context -> request(context, false));
                    var unused = connected.completeAsync(() -> null);
                }
            }
        }

        @Override
        public void refused(int status) {
            WsErrorCode code = REFUSALS.get(status);
            synchronized (DefaultClient.this) {
                if (code != null && equals(attempt)) {
                    CompletableFuture<Void> waiting = connected;
                    connected = new CompletableFuture<>();
                    var unused = waiting.completeAsync(() -> {
                        throw new WsException(code, "The server refused the connection with " + status);
                    });
                }
            }
        }

        @Override
        public void received(WsMessage message) {
            CompletableFuture<WsMessage> call =
                    message.id() == null ? null : calls.get(message.id().asString());
            if (call != null && !message.event().equals(WsMessage.PROGRESS)) {
                call.complete(message);
                return;
            }
            // An event of a channel that has ended comes again in the replay.
            synchronized (DefaultClient.this) {
                if (message.offset() == null || equals(attempt)) {
                    bookmark.note(message);
                    if (message.event().equals(EventNames.CONTEXT)) {
                        // The server has taken it out of these, so it does not ask for them again.
                        message.data().path("contexts").forEach(context -> contexts.remove(context.asString("")));
                    }
                    tell(message);
                }
            }
        }

        private void tell(WsMessage message) {
            for (Listener listener : listeners) {
                if (codec.is(listener.event(), message)) {
                    listenerThread.execute(() -> listener.tell(message));
                }
            }
        }

        @Override
        public void ended(String reason, boolean forGood) {
            synchronized (DefaultClient.this) {
                if (!equals(attempt)) {
                    return;
                }
                attempt = null;
                if (channel != null) {
                    channel.close();
                }
                connected = open ? new CompletableFuture<>() : connected;
                calls.values().forEach(call -> call.completeExceptionally(unavailable(reason)));
                if (forGood) {
                    stop(reason);
                } else {
                    retry(reason);
                }
            }
        }

        private void retry(String reason) {
            // A server that accepts and then closes at once must not be called at the shortest pause for ever.
            failures = open && System.nanoTime() - openedAt > longestBackoff.toNanos() ? 0 : failures;
            if (failures == 0) {
                logger.warn("The connection to " + codec.path() + " is down, and will be retried: "
                        + LogFormatUtils.formatValue(reason, true));
            }
            long ceiling = Math.min(longestBackoff.toMillis(), firstBackoff.toMillis() << Math.min(failures++, 20));
            long pause = ThreadLocalRandom.current().nextLong(ceiling / 2, ceiling + 1);
            CompletableFuture.delayedExecutor(pause, TimeUnit.MILLISECONDS).execute(DefaultClient.this::dial);
        }
    }
}
