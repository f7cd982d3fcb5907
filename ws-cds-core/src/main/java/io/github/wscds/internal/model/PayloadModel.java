package io.github.wscds.internal.model;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.Audience;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsIgnore;
import io.github.wscds.internal.format.Payloads;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.util.ReflectionUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What the annotations on a payload's type say about its audience. */
public final class PayloadModel {

    private final Class<?> type;
    private final Audience fixed;
    private final JsonNode mappings;
    private final List<Property> properties = new ArrayList<>();

    PayloadModel(Class<?> type, Payloads payloads, Placeholders placeholders, String place) {
        this.type = type;
        this.fixed = FilterAnnotations.fixed(type, placeholders, place);
        Map<String, String> wireNames = type.isRecord() ? payloads.names().written(type) : Map.of();
        this.mappings = FormatMappings.of(type, wireNames, placeholders, place);
        accessors(type).forEach((accessor, annotated) -> {
            String name = accessor.getName();
            List<FilterAnnotations.Kind> filters =
                    FilterAnnotations.dynamic(annotated, accessor.getReturnType(), place + ", at '" + name + "',");
            boolean ignored = AnnotatedElementUtils.hasAnnotation(annotated, WsIgnore.class);
            if (ignored || !filters.isEmpty()) {
                ReflectionUtils.makeAccessible(accessor);
                properties.add(new Property(accessor, wireNames.getOrDefault(name, name), filters, ignored));
            }
        });
    }

    /** Maps each accessor to where its annotations are: a hand-written one does not inherit those of its component. */
    private static Map<Method, AnnotatedElement> accessors(Class<?> type) {
        Map<Method, AnnotatedElement> accessors = new LinkedHashMap<>();
        if (AnnotationUtils.isCandidateClass(type, WsEvent.class)) {
            for (Method method :
                    ReflectionUtils.getUniqueDeclaredMethods(type, ReflectionUtils.USER_DECLARED_METHODS)) {
                if (method.getParameterCount() == 0) {
                    accessors.put(method, method);
                }
            }
        }
        for (RecordComponent component : requireNonNullElse(type.getRecordComponents(), new RecordComponent[0])) {
            if (component.getAnnotations().length > 0) {
                accessors.put(component.getAccessor(), component);
            }
        }
        return accessors;
    }

    public boolean hasFilters() {
        return !fixed.equals(Audience.everyone())
                || properties.stream().anyMatch(property -> !property.filters().isEmpty());
    }

    /** Tells whether its filters always narrow the audience to those that they name. */
    public boolean includes() {
        return fixed.included().currentUser()
                || !fixed.included().layers().isEmpty()
                || properties.stream()
                        .flatMap(property -> property.filters().stream())
                        .anyMatch(filter -> filter.layer() != null && !filter.excludes());
    }

    public JsonNode mappings() {
        return mappings;
    }

    public Class<?> type() {
        return type;
    }

    /**
     * Works out the audience of a payload.
     *
     * @param payload an instance of this type, or anything that is emitted under its name, such as a map
     * @param tree the payload as JSON, where the values of such a stand-in are looked up
     */
    public Audience audience(@Nullable Object payload, JsonNode tree, FilterValues values) {
        Audience audience = fixed;
        for (Property property : properties) {
            Object value = type.isInstance(payload)
                    ? ReflectionUtils.invokeMethod(property.accessor(), payload)
                    : property.in(payload, tree);
            for (FilterAnnotations.Kind filter : property.filters()) {
                if (filter.layer() != null || values.isSet(value)) {
                    audience = filter.addTo(audience, values.texts(value));
                }
            }
        }
        return audience;
    }

    /** Takes the ignored components out of a stand-in, whose own type does not tell the mapper about them. */
    public void removeIgnored(JsonNode tree) {
        if (tree instanceof ObjectNode fields) {
            for (Property property : properties) {
                if (property.ignored()) {
                    fields.remove(
                            List.of(property.wireName(), property.accessor().getName()));
                }
            }
        }
    }

    private record Property(Method accessor, String wireName, List<FilterAnnotations.Kind> filters, boolean ignored) {

        @Nullable Object in(@Nullable Object payload, JsonNode tree) {
            String name = tree.has(wireName) ? wireName : accessor.getName();
            return payload instanceof Map<?, ?> map && tree.has(name) && map.containsKey(name)
                    ? map.get(name)
                    : tree.get(name);
        }
    }
}
