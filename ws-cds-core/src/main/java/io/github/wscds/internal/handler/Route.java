package io.github.wscds.internal.handler;

import io.github.wscds.WsCall;
import io.github.wscds.WsInterceptor;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * All that applies to one event from a client.
 *
 * @param handler its method, or null if only listeners or the engine handle it
 * @param action what runs if it has no method
 * @param timeout its deadline, or null for the default
 * @param scopes what its thread holds meanwhile
 * @param reply the mappings for its answer
 */
public record Route(
        @Nullable Handler handler,
        RouteSource.Action action,
        List<WsInterceptor> interceptors,
        @Nullable Duration timeout,
        boolean concurrent,
        Returns returns,
        List<CallScope> scopes,
        JsonNode reply) {

    /** Begins its scopes on this thread, and returns what ends them. */
    public Runnable beginScopes(WsCall call) {
        Runnable ends = () -> {};
        try {
            for (CallScope scope : scopes) {
                Runnable outer = ends;
                Runnable inner = scope.begin(call);
                ends = () -> {
                    try {
                        inner.run();
                    } finally {
                        outer.run();
                    }
                };
            }
            return ends;
        } catch (RuntimeException ex) {
            ends.run();
            throw ex;
        }
    }

    /** Runs the interceptors, and at their end the given step. */
    public @Nullable Object run(WsCall call, WsInterceptor.Chain last) throws Exception {
        return run(call, last, 0);
    }

    private @Nullable Object run(WsCall call, WsInterceptor.Chain last, int next) throws Exception {
        return next == interceptors.size()
                ? last.proceed()
                : interceptors.get(next).intercept(call, () -> run(call, last, next + 1));
    }
}
