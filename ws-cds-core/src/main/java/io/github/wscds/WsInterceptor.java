package io.github.wscds;

import org.jspecify.annotations.Nullable;

/**
 * Runs around the handling of what clients send, {@code wsContext} included, with the connection's identity set and
 * before any binding. Beans of this type apply to all services, in their order. After them come those that
 * {@code @WsIntercept} names on the service, and then on the handler.
 */
@FunctionalInterface
public interface WsInterceptor {

    /**
     * Handles a message. To stop the chain, throw a {@link WsException} or return a result of your own.
     *
     * @return the result, which may be asynchronous as a handler's may
     */
    @Nullable Object intercept(WsCall call, Chain chain) throws Exception;

    /** The interceptors that follow, and the handler. */
    @FunctionalInterface
    interface Chain {

        /** Runs them, and returns the result. An asynchronous one is not awaited. */
        @Nullable Object proceed() throws Exception;
    }
}
