package io.github.wscds.internal.handler;

import io.github.wscds.WsInterceptor;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsIntercept;
import io.github.wscds.annotation.WsRateLimit;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.format.WsKitFormat;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.model.HandlerModel;
import io.github.wscds.internal.model.Model;
import io.github.wscds.internal.model.Placeholders;
import io.github.wscds.internal.model.ServiceModel;
import io.github.wscds.internal.ratelimit.Buckets;
import io.github.wscds.internal.ratelimit.RateLimiter;
import java.lang.reflect.AnnotatedElement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.format.datetime.standard.DurationFormatterUtils;
import org.springframework.util.Assert;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** Puts the interceptors, the rate limit and the deadline around each handler. */
public final class RouteFactory {

    private static final RouteSource.Action NOTHING = (call, untyped) -> null;

    private final ConfigurableListableBeanFactory beans;
    private final HandlerFactory handlers;
    private final Placeholders placeholders;
    private final Buckets buckets;
    private final LimitMonitor monitor;
    private final Map<Class<?>, WsInterceptor> scoped = new HashMap<>();

    public RouteFactory(
            ConfigurableListableBeanFactory beans,
            HandlerFactory handlers,
            Placeholders placeholders,
            Buckets buckets,
            LimitMonitor monitor) {
        this.beans = beans;
        this.handlers = handlers;
        this.placeholders = placeholders;
        this.buckets = buckets;
        this.monitor = monitor;
    }

    public void prepare(Model model) {
        sources().forEach(source -> source.prepare(model));
    }

    public Stream<RouteSource> sources() {
        return beans.getBeanProvider(RouteSource.class).stream();
    }

    /** Returns the route of an event that has no handler method. */
    public Route fallback(ServiceModel service) {
        return withoutMethod(NOTHING, shared(service), MissingNode.getInstance());
    }

    private Route withoutMethod(RouteSource.Action action, List<WsInterceptor> interceptors, JsonNode reply) {
        Returns returns = Returns.anything(handlers.payloads());
        return new Route(null, action, interceptors, null, false, returns, scopes(returns), reply);
    }

    private List<CallScope> scopes(Returns returns) {
        return beans.getBeanProvider(CallScope.class).stream()
                .filter(scope -> scope.appliesTo(returns))
                .toList();
    }

    /** Returns the routes that are not declared by methods. */
    public Map<String, Route> contributed(ServiceModel service) {
        Map<String, Route> routes = new HashMap<>();
        Stream<WsInterceptor> limits = service.beans().stream()
                .map(bean -> AnnotatedElementUtils.findMergedAnnotation(bean.type(), WsRateLimit.class))
                .filter(Objects::nonNull)
                .distinct()
                .map(limit -> rateLimiter(limit, "The service at " + service.path()));
        List<WsInterceptor> interceptors =
                Stream.concat(limits, shared(service).stream()).toList();
        sources().forEach(source -> source.actions(service)
                .forEach((event, action) -> routes.put(
                        event,
                        withoutMethod(
                                action, interceptors, WsKitFormat.replyingWith(WsKitFormat.defaultReply(event))))));
        return routes;
    }

    public Route create(ServiceModel service, HandlerModel model) {
        String place = model.toString();
        List<WsInterceptor> interceptors = new ArrayList<>();
        if (!model.event().equals(EventNames.CONNECT) && !model.event().equals(EventNames.DISCONNECT)) {
            WsRateLimit own = AnnotatedElementUtils.findMergedAnnotation(model.method(), WsRateLimit.class);
            WsRateLimit limit = own != null
                    ? own
                    : AnnotatedElementUtils.findMergedAnnotation(model.bean().type(), WsRateLimit.class);
            if (limit != null) {
                interceptors.add(rateLimiter(limit, place));
            }
            interceptors.addAll(shared(service));
            if (!service.beans().contains(model.bean())) {
                interceptors.addAll(named(model.bean().type(), place));
            }
        }
        interceptors.addAll(named(model.method(), place));
        sources()
                .map(source -> source.around(service, model))
                .filter(Objects::nonNull)
                .forEach(interceptors::add);
        WsEvent declared = model.declared();
        Handler handler = handlers.create(model);
        return new Route(
                handler,
                NOTHING,
                List.copyOf(interceptors),
                declared.timeout().isEmpty() ? null : duration(declared.timeout(), place),
                declared.concurrent(),
                handler.returns(),
                scopes(handler.returns()),
                WsKitFormat.replyingWith(model.reply(placeholders)));
    }

    public ExceptionHandlers exceptionHandlers(ServiceModel service) {
        return new ExceptionHandlers(service, beans, handlers.payloads());
    }

    private List<WsInterceptor> shared(ServiceModel service) {
        return Stream.concat(
                        beans.getBeanProvider(WsInterceptor.class).orderedStream(),
                        service.beans().stream().flatMap(bean -> named(bean.type(), bean.toString()).stream()))
                .toList();
    }

    private List<WsInterceptor> named(AnnotatedElement element, String place) {
        WsIntercept declared = AnnotatedElementUtils.findMergedAnnotation(element, WsIntercept.class);
        return declared == null
                ? List.of()
                : Stream.of(declared.value()).map(type -> instance(type, place)).toList();
    }

    private WsInterceptor instance(Class<? extends WsInterceptor> type, String place) {
        if (beans.getBeanNamesForType(type).length > 0) {
            throw new DeclarationException(
                    place,
                    "names the interceptor " + type.getSimpleName()
                            + ", which as a bean already applies to all services",
                    "Remove it from @WsIntercept, or stop declaring it as a bean.");
        }
        return scoped.computeIfAbsent(type, key -> beans.createBean(type));
    }

    private WsInterceptor rateLimiter(WsRateLimit limit, String place) {
        if (limit.cost() < 1 || limit.cost() > limit.capacity()) {
            throw new DeclarationException(
                    place, "has a rate limit that no message can pass", "Keep the cost between 1 and the capacity.");
        }
        return RateLimiter.of(limit, duration(placeholders.resolve(limit, place).per(), place), buckets, monitor);
    }

    private Duration duration(String text, String place) {
        try {
            Duration duration = DurationFormatterUtils.detectAndParse(text);
            Assert.isTrue(duration.toMillis() > 0, "Not positive");
            return duration;
        } catch (IllegalArgumentException ex) {
            throw new DeclarationException(
                    place, "has the duration '" + text + "'", "Write a positive one, such as 500ms, 10s or 5m.");
        }
    }
}
