package io.github.wscds.internal.handler;

import io.github.wscds.WsCall;
import io.github.wscds.WsInterceptor;
import io.github.wscds.internal.model.HandlerModel;
import io.github.wscds.internal.model.Model;
import io.github.wscds.internal.model.ServiceModel;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Adds events to services that no annotated method handles. */
public interface RouteSource {

    /** Is called once at startup, before anything else. */
    void prepare(Model model);

    /** Returns what handles each further event of a service. */
    Map<String, Action> actions(ServiceModel service);

    /** Returns what runs closest around a handler, or null. */
    @Nullable WsInterceptor around(ServiceModel service, HandlerModel handler);

    /** The handling of one event. */
    @FunctionalInterface
    interface Action {

        /**
         * Returns the result.
         *
         * @param untyped whether numbers and booleans may have come as text
         */
        @Nullable Object run(WsCall call, boolean untyped);
    }
}
