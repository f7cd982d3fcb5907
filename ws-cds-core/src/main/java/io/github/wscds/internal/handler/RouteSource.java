package io.github.wscds.internal.handler;

import io.github.wscds.WsCall;
import io.github.wscds.WsInterceptor;
import io.github.wscds.internal.model.HandlerModel;
import io.github.wscds.internal.model.Model;
import io.github.wscds.internal.model.ServiceModel;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Adds events to services that no annotated method handles. */
public interface RouteSource {

    /** Is called once at startup, before anything else. */
    void prepare(Model model);

    /** Returns what handles each further event of a service. */
    Map<String, Action> actions(ServiceModel service);

    /** Returns what it reads from the data of an event, beside what a handler does. */
    List<Input> inputs(ServiceModel service, String event);

    /** Returns the names of the events that it broadcasts. */
    Set<String> broadcasts(ServiceModel service);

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
