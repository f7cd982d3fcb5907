package io.github.wscds.internal.model;

import io.github.wscds.annotation.WsEvent;
import io.github.wscds.internal.format.Payloads;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.Assert;

/** All services of an application. */
public final class Model {

    private final Map<String, ServiceModel> services;
    private final Map<Class<?>, EventModel> events;
    private final Map<Class<?>, PayloadModel> payloadTypes = new ConcurrentHashMap<>();
    private final ModelRules rules;
    private final Payloads payloads;

    Model(Map<String, ServiceModel> services, Map<Class<?>, EventModel> events, ModelRules rules, Payloads payloads) {
        this.services = Collections.unmodifiableMap(services);
        this.events = new ConcurrentHashMap<>(events);
        this.rules = rules;
        this.payloads = payloads;
    }

    /** Returns the services by their absolute paths. */
    public Map<String, ServiceModel> services() {
        return services;
    }

    /** Returns the service at a relative or absolute path. */
    public ServiceModel service(String path) {
        ServiceModel service = services.get(rules.paths().absolute(path));
        Assert.isTrue(
                service != null, () -> "There is no service at '" + path + "'. The services are " + services.keySet());
        return service;
    }

    /** Returns the event that a record declares. One from a library, which startup has not seen, is checked now. */
    public EventModel event(Class<?> type) {
        return events.computeIfAbsent(type, this::lateEvent);
    }

    private EventModel lateEvent(Class<?> type) {
        WsEvent declared = AnnotatedElementUtils.findMergedAnnotation(type, WsEvent.class);
        if (declared == null || declared.path().isEmpty()) {
            throw new IllegalArgumentException(type.getName() + " is not an event of any service. Declare it as a"
                    + " @WsEvent record in a @WsService bean, or emit it by name.");
        }
        String place = "Type " + type.getName();
        return EventModel.of(rules.paths().declared(declared.path(), place), payload(type), declared, place);
    }

    /** Returns the annotations of any type that is emitted. */
    public PayloadModel payload(Class<?> type) {
        return payloadTypes.computeIfAbsent(type, key -> new PayloadModel(type, payloads, "Type " + type.getName()));
    }
}
