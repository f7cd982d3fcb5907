package io.github.wscds.internal.dispatch.service;

import static java.util.Objects.requireNonNull;

import io.github.wscds.WsContextGuard;
import io.github.wscds.WsRawHandler;
import io.github.wscds.internal.contract.ContractFactory;
import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.format.Formats;
import io.github.wscds.internal.format.PlainFormat;
import io.github.wscds.internal.format.SocketIoFormat;
import io.github.wscds.internal.handler.Handler;
import io.github.wscds.internal.handler.Route;
import io.github.wscds.internal.handler.RouteFactory;
import io.github.wscds.internal.model.EndpointModel;
import io.github.wscds.internal.model.Model;
import io.github.wscds.internal.model.ModelSource;
import io.github.wscds.internal.model.ServiceModel;
import io.github.wscds.spi.WsFormat;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.http.server.PathContainer;

/** The services and raw endpoints of an application, made ready to run once all beans exist. */
public final class Services implements SmartInitializingSingleton {

    private final ModelSource models;
    private final Formats formats;
    private final RouteFactory routes;
    private final ContractFactory contracts;
    private final BeanFactory beans;
    private volatile Map<String, Service> byPath = Map.of();
    private volatile List<EndpointModel> endpoints = List.of();

    public Services(
            ModelSource models, Formats formats, RouteFactory routes, ContractFactory contracts, BeanFactory beans) {
        this.contracts = contracts;
        this.models = models;
        this.formats = formats;
        this.routes = routes;
        this.beans = beans;
    }

    @Override
    public void afterSingletonsInstantiated() {
        Model model = models.get();
        routes.prepare(model);
        byPath = model.services().values().stream()
                .collect(Collectors.toUnmodifiableMap(ServiceModel::path, this::prepare));
        endpoints = model.endpoints();
    }

    private Service prepare(ServiceModel model) {
        Map<String, Handler> ready = new LinkedHashMap<>();
        Map<String, Route> byEvent = routes.contributed(model);
        model.handlers().forEach((event, handler) -> {
            Route route = routes.create(model, handler);
            byEvent.put(event, route);
            ready.put(event, requireNonNull(route.handler()));
        });
        Map<String, Format> bound = new HashMap<>();
        Map<String, String> subprotocols = new HashMap<>();
        for (WsFormat format : formats.all()) {
            String name = format.name();
            bound.put(name, new PlainFormat(format, new FormatContext(name, model, ready, formats)));
            if (format.subprotocol() != null
                    && (model.formats().isEmpty()
                            || model.formats().contains(name)
                            || model.format().equals(name))) {
                subprotocols.put(format.subprotocol(), name);
            }
        }
        List<WsContextGuard> guards = model.guards().stream()
                .map(name -> beans.getBean(name, WsContextGuard.class))
                .toList();
        Map<String, Format> socketIo = new HashMap<>();
        bound.forEach((name, format) -> socketIo.put(name, new SocketIoFormat(format, model.path(), formats)));
        return new Service(
                model,
                bound,
                socketIo,
                subprotocols,
                byEvent,
                routes.fallback(model),
                routes.exceptionHandlers(model),
                guards,
                contracts.terms(model, byEvent));
    }

    public Set<String> paths() {
        return byPath.keySet();
    }

    public @Nullable Service service(String path) {
        return byPath.get(path);
    }

    public @Nullable EndpointModel endpoint(String path) {
        return endpoints.stream()
                .filter(endpoint -> endpoint.pattern().matches(PathContainer.parsePath(path)))
                .findFirst()
                .orElse(null);
    }

    public WsRawHandler handler(EndpointModel endpoint) {
        return beans.getBean(endpoint.bean().name(), WsRawHandler.class);
    }
}
