package io.github.wscds.internal.dispatch;

import static java.util.Objects.requireNonNull;

import io.github.wscds.WsContextGuard;
import io.github.wscds.internal.format.Formats;
import io.github.wscds.internal.handler.HandlerFactory;
import io.github.wscds.internal.model.HandlerModel;
import io.github.wscds.internal.model.ModelSource;
import io.github.wscds.internal.model.ServiceModel;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** The services of an application, made ready to run once all beans exist. */
public final class Services implements SmartInitializingSingleton {

    private final ModelSource models;
    private final Formats formats;
    private final HandlerFactory handlers;
    private final BeanFactory beans;
    private volatile Map<String, Service> byPath = Map.of();

    public Services(ModelSource models, Formats formats, HandlerFactory handlers, BeanFactory beans) {
        this.models = models;
        this.formats = formats;
        this.handlers = handlers;
        this.beans = beans;
    }

    @Override
    public void afterSingletonsInstantiated() {
        byPath = models.get().services().values().stream()
                .collect(Collectors.toUnmodifiableMap(ServiceModel::path, this::prepare));
    }

    private Service prepare(ServiceModel model) {
        return new Service(
                model,
                formats.get(model.format()),
                model.handlers().values().stream()
                        .collect(Collectors.toUnmodifiableMap(HandlerModel::event, handlers::create)),
                model.guards().stream()
                        .map(name -> beans.getBean(name, WsContextGuard.class))
                        .toList());
    }

    Set<String> paths() {
        return byPath.keySet();
    }

    Service get(String path) {
        return requireNonNull(byPath.get(path), path);
    }
}
