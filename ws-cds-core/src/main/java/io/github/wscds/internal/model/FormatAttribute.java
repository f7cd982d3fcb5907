package io.github.wscds.internal.model;

import io.github.wscds.annotation.CloudEvents;
import io.github.wscds.annotation.Pcp;
import io.github.wscds.annotation.WsFormatAttribute;
import io.github.wscds.internal.format.CloudEventsFormat;
import io.github.wscds.internal.format.CloudEventsRules;
import io.github.wscds.internal.format.Formats;
import io.github.wscds.internal.format.PcpFormat;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.StringNode;

/**
 * An attribute of a format, as an annotation declares it.
 *
 * @param fixed its value, or null if that is the annotated component's or parameter's
 */
public record FormatAttribute(
        String format, String name, @Nullable JsonNode fixed) {

    private static final Map<Class<? extends Annotation>, String> PCP_PARTS = Map.of(
            Pcp.Body.class, "body", Pcp.Action.class, "action", Pcp.Channel.class, "channel", Pcp.Event.class, "event");

    /** Reads the fixed attributes of a record or a handler. */
    public static List<FormatAttribute> fixed(AnnotatedElement element, Placeholders placeholders, String place) {
        List<FormatAttribute> found = new ArrayList<>();
        MergedAnnotations annotations =
                MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY);
        Map.of(PcpFormat.NAME, annotations.get(Pcp.class), CloudEventsFormat.NAME, annotations.get(CloudEvents.class))
                .forEach((format, annotation) -> resolved(annotation, placeholders, place)
                        .filterDefaultValues()
                        .asMap()
                        .forEach((name, value) ->
                                found.add(new FormatAttribute(format, name, StringNode.valueOf((String) value)))));
        if (annotations.isPresent(Pcp.Event.class)) {
            found.add(new FormatAttribute(PcpFormat.NAME, "event", BooleanNode.TRUE));
        }
        if (annotations.isPresent(Pcp.SideEffect.class)) {
            found.add(new FormatAttribute(PcpFormat.NAME, PcpFormat.SIDE_EFFECT, BooleanNode.TRUE));
        }
        found.addAll(named(annotations, null, placeholders, place));
        found.forEach(attribute -> attribute.check(place));
        return found;
    }

    /** Reads the attributes that a component or a parameter stands for. */
    public static List<FormatAttribute> dynamic(
            Annotation[] declared, String field, Placeholders placeholders, String place) {
        MergedAnnotations annotations = MergedAnnotations.from(declared);
        List<FormatAttribute> found = new ArrayList<>(named(annotations, field, placeholders, place));
        PCP_PARTS.forEach((type, name) -> {
            if (annotations.isPresent(type)) {
                found.add(new FormatAttribute(PcpFormat.NAME, name, null));
            }
        });
        found.forEach(attribute -> attribute.check(place));
        return found;
    }

    private static List<FormatAttribute> named(
            MergedAnnotations annotations, @Nullable String field, Placeholders placeholders, String place) {
        return Stream.concat(
                        annotations.stream(CloudEvents.Attribute.class)
                                .map(annotation -> resolved(annotation, placeholders, place))
                                .map(annotation -> of(CloudEventsFormat.NAME, annotation, field, place)),
                        annotations.stream(WsFormatAttribute.class)
                                .map(annotation -> resolved(annotation, placeholders, place))
                                .map(annotation -> of(
                                        Formats.canonical(annotation.getString("format")), annotation, field, place)))
                .toList();
    }

    private static MergedAnnotation<?> resolved(
            MergedAnnotation<?> annotation, Placeholders placeholders, String place) {
        return annotation.isPresent()
                ? MergedAnnotation.from(placeholders.resolve(annotation.synthesize(), place))
                : annotation;
    }

    private static FormatAttribute of(
            String format, MergedAnnotation<?> annotation, @Nullable String field, String place) {
        String name = annotation.getString("name");
        String value = annotation.getString("value");
        String json = annotation.getString("json");
        if (field != null) {
            if (!value.isEmpty() || !json.isEmpty()) {
                throw new DeclarationException(
                        place, "has an attribute with a fixed value", "Write name = \"...\" to name the attribute.");
            }
            return new FormatAttribute(format, name.isEmpty() ? field : name, null);
        }
        if (name.isEmpty() || value.isEmpty() == json.isEmpty()) {
            throw new DeclarationException(
                    place, "has an incomplete attribute", "Give it a name, and either 'value' or 'json'.");
        }
        try {
            return new FormatAttribute(
                    format,
                    name,
                    json.isEmpty()
                            ? StringNode.valueOf(value)
                            : JsonMapper.shared().readTree(json));
        } catch (JacksonException ex) {
            throw new DeclarationException(
                    place, "has the attribute '" + name + "' with invalid JSON", "Use 'value' for text.");
        }
    }

    void check(String place) {
        if (format.equals(CloudEventsFormat.NAME) && !(name.equals("data") && fixed == null)) {
            String problem = fixed == null ? CloudEventsRules.checkName(name) : CloudEventsRules.check(name, fixed);
            if (problem != null) {
                throw new DeclarationException(
                        place,
                        "maps to CloudEvents, where '" + name + "' " + problem,
                        "Correct it with @CloudEvents.Attribute(name = \"...\").");
            }
        }
    }
}
