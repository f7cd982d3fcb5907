package io.github.wscds.internal.model;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.annotation.WsIgnore;
import io.github.wscds.internal.format.CloudEventsFormat;
import io.github.wscds.internal.format.PcpFormat;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Works out, for each format, which attributes a record fixes and which of its components become attributes. */
public final class FormatMappings {

    private FormatMappings() {}

    /** Returns the mappings in the shape in which a {@code Message} carries them, also to other nodes. */
    public static JsonNode of(Class<?> type, Map<String, String> wireNames, Placeholders placeholders, String place) {
        ObjectNode mappings = JsonNodeFactory.instance.objectNode();
        for (FormatAttribute attribute : FormatAttribute.fixed(type, placeholders, place)) {
            mappings.withObjectProperty(attribute.format())
                    .withObjectProperty("fixed")
                    .set(attribute.name(), attribute.fixed());
        }
        List<RecordComponent> components =
                List.of(requireNonNullElse(type.getRecordComponents(), new RecordComponent[0]));
        Set<String> names = components.stream().map(RecordComponent::getName).collect(Collectors.toSet());
        boolean modelled = names.contains("specversion") || names.containsAll(Set.of("type", "source", "data"));
        for (RecordComponent component : components) {
            String field = wireNames.getOrDefault(component.getName(), component.getName());
            String at = place + ", at '" + component.getName() + "',";
            List<FormatAttribute> attributes =
                    new ArrayList<>(FormatAttribute.dynamic(component.getAnnotations(), field, placeholders, at));
            if (modelled
                    && !component.isAnnotationPresent(WsIgnore.class)
                    && attributes.stream()
                            .noneMatch(attribute -> attribute.format().equals(CloudEventsFormat.NAME))) {
                FormatAttribute implied = new FormatAttribute(CloudEventsFormat.NAME, field, null);
                implied.check(at);
                attributes.add(implied);
            }
            for (FormatAttribute attribute : attributes) {
                ObjectNode fields =
                        mappings.withObjectProperty(attribute.format()).withObjectProperty("fields");
                if (fields.putIfAbsent(attribute.name(), StringNode.valueOf(field)) != null) {
                    throw new DeclarationException(
                            at, "is a second source of the attribute '" + attribute.name() + "'", "Keep one.");
                }
            }
        }
        if (mappings.path(PcpFormat.NAME).path("fixed").has(PcpFormat.SIDE_EFFECT)
                && !wireNames.containsValue("sideEffectSource")) {
            throw new DeclarationException(
                    place,
                    "is a side effect without a source",
                    "Add a component sideEffectSource. Under a naming strategy, give it @JsonProperty(\"sideEffectSource\").");
        }
        return mappings;
    }
}
