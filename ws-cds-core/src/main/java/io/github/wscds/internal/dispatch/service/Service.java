package io.github.wscds.internal.dispatch.service;

import static java.util.Objects.requireNonNull;

import io.github.wscds.WsContextGuard;
import io.github.wscds.internal.contract.ContractFactory;
import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.handler.ExceptionHandlers;
import io.github.wscds.internal.handler.Route;
import io.github.wscds.internal.model.ServiceModel;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A service that is ready to run: its model, with the beans and the formats that it names.
 *
 * @param formats every format by its name
 * @param socketIoFormats the same, inside Socket.IO's packets
 * @param subprotocols the names of the formats that clients may ask for, by their subprotocols
 * @param fallback the route of the events that have no handler method
 */
public record Service(
        ServiceModel model,
        Map<String, Format> formats,
        Map<String, Format> socketIoFormats,
        Map<String, String> subprotocols,
        Map<String, Route> routes,
        Route fallback,
        ExceptionHandlers exceptionHandlers,
        List<WsContextGuard> guards,
        ContractFactory.Terms terms) {

    public String path() {
        return model.path();
    }

    public Route route(String event) {
        return routes.getOrDefault(event, fallback);
    }

    /** Returns a format, or the service's own if this node has none of that name. */
    public Format format(@Nullable String name) {
        Format format = name == null ? null : formats.get(name);
        return format != null ? format : requireNonNull(formats.get(model.format()));
    }

    public Format socketIoFormat(@Nullable String name) {
        return requireNonNull(socketIoFormats.get(format(name).name()));
    }
}
