package io.github.wscds.internal.model;

import io.github.wscds.Audience;
import io.github.wscds.annotation.WsRecovery;
import io.github.wscds.annotation.WsService;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;

/** Gathers what several beans declare for one path, and refuses what does not fit together. */
final class ServiceDraft {

    private final String path;
    private final String name;
    private final Agreed<String> format = new Agreed<>("format");
    private final Agreed<List<String>> formats = new Agreed<>("formats");
    private final Agreed<Set<String>> requires = new Agreed<>("requires");
    private final Agreed<Audience> operators = new Agreed<>("@WsOperator");
    private final Agreed<Boolean> recovery = new Agreed<>("@WsRecovery");

    private final Map<String, HandlerModel> handlers = new TreeMap<>();
    private final Map<String, EventModel> events = new TreeMap<>();
    private final List<String> guards = new ArrayList<>();
    private final List<BeanType> beans = new ArrayList<>();
    private final List<BeanType> advisers = new ArrayList<>();

    ServiceDraft(String path, String name) {
        this.path = path;
        this.name = name;
    }

    void add(BeanType bean, WsService service, ModelRules rules) {
        if (!FilterAnnotations.on(bean.type()).isEmpty()) {
            throw new DeclarationException(
                    bean.toString(),
                    "has a filter annotation on the service",
                    "Move it to an event. To restrict who may connect, use @WsService(requires = \"role\").");
        }
        beans.add(bean);
        if (!service.format().isEmpty()) {
            format.state(rules.format(service.format(), bean.toString()), bean);
        }
        if (service.formats().length > 0) {
            formats.state(
                    Stream.of(service.formats())
                            .map(pinned -> rules.format(pinned, bean.toString()))
                            .toList(),
                    bean);
        }
        if (service.requires().length > 0) {
            requires.state(rules.requires(service.requires(), bean.toString()), bean);
        }
        WsRecovery kept = AnnotatedElementUtils.findMergedAnnotation(bean.type(), WsRecovery.class);
        if (kept != null) {
            recovery.state(kept.value(), bean);
        }
        addOperators(bean);
    }

    void addOperators(BeanType bean) {
        Audience stated = FilterAnnotations.operators(bean.type(), bean.toString());
        if (!stated.equals(Audience.everyone())) {
            operators.state(stated, bean);
        }
    }

    void add(HandlerModel handler) {
        HandlerModel other = handlers.putIfAbsent(handler.event(), handler);
        if (other != null) {
            throw new DeclarationException(
                    handler.toString(),
                    "handles '" + handler.event() + "' at " + path + ", as does: " + other,
                    "Remove one of them, or rename it with @WsEvent(\"name\").");
        }
    }

    void add(EventModel event, String place) {
        EventModel other = events.putIfAbsent(event.name(), event);
        if (other != null) {
            throw new DeclarationException(
                    place,
                    "declares '" + event.name() + "' at " + path + ", as does "
                            + other.payload().type().getName(),
                    "Remove one of them, or rename it with @WsEvent(\"name\").");
        }
    }

    void addAdviser(BeanType adviser) {
        advisers.add(adviser);
    }

    void addGuard(BeanType guard) {
        guards.add(guard.name());
    }

    ServiceModel finish(ModelRules rules) {
        List<String> pinned = formats.orElse(List.of());
        String fallback =
                pinned.isEmpty() ? rules.format(rules.defaultFormat(), "The property ws-cds.format") : pinned.get(0);
        return new ServiceModel(
                path,
                name,
                format.orElse(fallback),
                pinned,
                requires.orElse(rules.defaultRequires()),
                operators.orElse(Audience.everyone()),
                Collections.unmodifiableMap(handlers),
                Collections.unmodifiableMap(events),
                List.copyOf(guards),
                List.copyOf(beans),
                List.copyOf(advisers),
                beans.stream().anyMatch(bean -> rules.outbox(bean.type(), bean.toString())));
    }

    /** An attribute that any of the beans may state, as long as they all say the same. */
    private final class Agreed<T> {

        private final String attribute;
        private @Nullable T value;
        private @Nullable BeanType source;

        Agreed(String attribute) {
            this.attribute = attribute;
        }

        void state(T stated, BeanType bean) {
            if (source != null && !stated.equals(value)) {
                throw new DeclarationException(
                        bean.toString(),
                        "shares " + path + " with bean '" + source.name() + "', but differs from it in " + attribute,
                        "State it on one of them only, or give them different paths.");
            }
            value = stated;
            source = bean;
        }

        T orElse(T fallback) {
            return value != null ? value : fallback;
        }
    }
}
