package io.github.wscds.client;

import io.github.wscds.WsException;
import io.github.wscds.WsHeaders;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A connection to a service, which reconnects by itself and then enters its contexts again. It is safe to use from any
 * thread. Listeners run one at a time on a thread of the client's own, and may wait for a call.
 *
 * <p>Nothing is queued while the connection is down: an emit or a call then fails with {@code UNAVAILABLE}, as do the
 * calls that were waiting for their answers. The client stops for good when the server closes with 1000 or 4000 to 4999,
 * or disconnects it from Socket.IO. A failure is a {@link WsException} with the server's code.
 *
 * <p>ws-cds implements this interface, and may add methods to it. Mock it, but do not implement it.
 */
public interface WsClient extends AutoCloseable {

    /** Starts to describe a client for a URL such as {@code ws://host/ws/chat?id=1}. */
    static WsClientBuilder builder(URI url) {
        return new WsClientBuilder(url);
    }

    /**
     * Returns what completes when the client is connected and has asked for its contexts, which may be now. It fails if
     * the client stops, or if the server refuses it with 401, 403 or 404, in which case the client still tries again.
     */
    CompletableFuture<Void> connected();

    /** Listens to an event, with all its data bound to a type. */
    default <T> WsClient on(String event, Class<T> type, Consumer<? super T> listener) {
        return on(event, type, (data, headers) -> listener.accept(data));
    }

    /** Listens to an event and its headers. A CloudEvent is matched by its whole type, or by what follows any dot in that. */
    <T> WsClient on(String event, Class<T> type, BiConsumer<? super T, WsHeaders> listener);

    /** Sends an event, and returns what completes when it has been handed to the network. */
    default CompletableFuture<Void> emit(String event, @Nullable Object data) {
        return emit(event, data, Map.of());
    }

    /** Sends an event with headers. In a format other than JSON, they are that format's headers. */
    CompletableFuture<Void> emit(String event, @Nullable Object data, Map<String, ?> headers);

    /** Calls a handler. CAP answers calls only over Socket.IO. */
    default <T> CompletableFuture<T> call(String event, @Nullable Object data, Class<T> resultType) {
        return call(event, data, Map.of(), resultType);
    }

    /** Calls a handler with headers. */
    <T> CompletableFuture<T> call(String event, @Nullable Object data, Map<String, ?> headers, Class<T> resultType);

    /** Enters a context now, if connected, and after each connect. A refusal arrives as the event {@code wsError}. */
    void enter(String context);

    /** Leaves a context. */
    void exit(String context);

    /** Closes the connection for good. */
    @Override
    void close();
}
