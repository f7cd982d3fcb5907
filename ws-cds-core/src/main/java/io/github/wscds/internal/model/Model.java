package io.github.wscds.internal.model;

import static java.util.Objects.requireNonNull;

import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.format.Payloads;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.Assert;

/** All services of an application. */
public final class Model {

    private final Map<String, ServiceModel> services;
    private final Map<Class<?>, EventModel> events;
    private final Map<Class<?>, PayloadModel> payloadTypes = new ConcurrentHashMap<>();
    private final List<EndpointModel> endpoints;
    private final ModelRules rules;
    private final Payloads payloads;

    Model(
            Map<String, ServiceModel> services,
            List<EndpointModel> endpoints,
            Map<Class<?>, EventModel> events,
            ModelRules rules,
            Payloads payloads) {
        this.services = Collections.unmodifiableMap(services);
        this.events = new ConcurrentHashMap<>(events);
        this.endpoints = endpoints;
        this.rules = rules;
        this.payloads = payloads;
    }

    /** Returns the services by their absolute paths. */
    public Map<String, ServiceModel> services() {
        return services;
    }

    public Placeholders placeholders() {
        return rules.placeholders();
    }

    /** Returns the raw endpoints, the most specific path first. */
    public List<EndpointModel> endpoints() {
        return endpoints;
    }

    /** Tells whether this application has no clients of its own, and emits to services that it need not know. */
    public boolean onlyEmits() {
        return rules.onlyEmits(services.size());
    }

    /** Returns the service at a relative or absolute path. */
    public ServiceModel service(String path) {
        ServiceModel service = services.get(rules.paths().absolute(path));
        return service != null ? service : remote(path, null);
    }

    public ServiceModel serviceOf(EventModel event) {
        ServiceModel service = services.get(event.path());
        return service != null
                ? service
                : remote(event.path(), enclosingService(event.payload().type()));
    }

    /** Describes a service of other nodes, by its class if that is at hand, and by the records that name its path. */
    private ServiceModel remote(String path, @Nullable Class<?> type) {
        Assert.isTrue(
                onlyEmits(), () -> "There is no service at '" + path + "'. The services are " + services.keySet());
        String absolute = rules.paths().declared(path, "An emit");
        ServiceDraft draft = new ServiceDraft(absolute, type != null ? type.getSimpleName() : absolute);
        if (type != null) {
            draft.addOperators(new BeanType(type.getSimpleName(), type));
        }
        events.values().stream()
                .filter(event -> event.path().equals(absolute))
                .forEach(event -> draft.add(event, "An emit"));
        return draft.finish(rules);
    }

    private static @Nullable Class<?> enclosingService(Class<?> type) {
        Class<?> owner = type.getEnclosingClass();
        return owner == null || AnnotatedElementUtils.hasAnnotation(owner, WsService.class)
                ? owner
                : enclosingService(owner);
    }

    /** Returns the event that a record declares. One from a library, which startup has not seen, is checked now. */
    public EventModel event(Class<?> type) {
        return events.computeIfAbsent(type, this::lateEvent);
    }

    private EventModel lateEvent(Class<?> type) {
        String place = "Type " + type.getName();
        WsEvent declared = rules.placeholders().find(type, WsEvent.class, place);
        Class<?> owner = onlyEmits() ? enclosingService(type) : null;
        if (declared == null || (declared.path().isEmpty() && owner == null)) {
            throw new IllegalArgumentException(type.getName() + " is not an event of any service. Declare it as a"
                    + " @WsEvent record in a @WsService bean, or emit it by name.");
        }
        String path = owner != null && declared.path().isEmpty()
                ? rules.paths()
                        .of(requireNonNull(rules.placeholders().find(owner, WsService.class, place)), owner, place)
                : rules.paths().declared(declared.path(), place);
        return EventModel.of(path, payload(type), declared, rules, place);
    }

    /** Returns the annotations of any type that is emitted. */
    public PayloadModel payload(Class<?> type) {
        return payloadTypes.computeIfAbsent(
                type, key -> new PayloadModel(type, payloads, rules.placeholders(), "Type " + type.getName()));
    }
}
