package io.github.wscds.internal.contract;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.handler.DataParameter;
import io.github.wscds.internal.handler.Input;
import io.github.wscds.internal.handler.Selection;
import java.lang.annotation.Annotation;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.core.ResolvableType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Puts the schemas of messages together from those of their types. */
final class Schemas {

    private final Payloads payloads;
    private final SchemaDeriver.Purpose purpose;
    private final Map<Selection, SchemaDeriver> inbound = new ConcurrentHashMap<>();
    private final Map<Selection, SchemaDeriver> outbound = new ConcurrentHashMap<>();

    /** The purpose is that of the schemas of what clients send. */
    Schemas(Payloads payloads, SchemaDeriver.Purpose purpose) {
        this.purpose = purpose;
        this.payloads = payloads;
    }

    /** Returns the schema of what clients get. */
    ObjectNode sent(Type type, Selection selection) {
        return outbound.computeIfAbsent(selection, key -> new SchemaDeriver(payloads, SchemaDeriver.Purpose.SENT, key))
                .of(type);
    }

    /** Returns the schema of the data that clients send. A handler without inputs takes any. */
    ObjectNode received(List<Input> inputs) {
        ObjectNode schema = JsonNodeFactory.instance.objectNode();
        for (Input whole :
                inputs.stream().filter(input -> input.name().isEmpty()).toList()) {
            ObjectNode own = hasOwnForm(whole)
                    ? schema.objectNode()
                    : deriver(whole.selection()).of(typeOf(whole));
            schema = schema.isEmpty() ? own : combine("allOf", List.of(schema, own));
        }
        List<Input> named =
                inputs.stream().filter(input -> !input.name().isEmpty()).toList();
        if (named.isEmpty()) {
            return schema;
        }
        List<ObjectNode> parts = deriver(Selection.NONE)
                .of(named.stream()
                        .map(input -> isPlain(input) ? typeOf(input) : Object.class)
                        .toList());
        ObjectNode definitions = parts.get(named.size());
        // The definitions of the two would share one place.
        schema = !definitions.isEmpty() && schema.has(SchemaDeriver.DEFINITIONS)
                ? combine("allOf", List.of(schema))
                : schema;
        schema.put("type", "object");
        for (int i = 0; i < named.size(); i++) {
            add(named.get(i), parts.get(i).deepCopy(), schema);
        }
        return definitions.isEmpty() ? schema : schema.set(SchemaDeriver.DEFINITIONS, definitions);
    }

    private void add(Input input, ObjectNode plain, ObjectNode schema) {
        List<Annotation> constraints = Constraints.ofGroups(input.annotations(), List.of());
        ResolvableType type = ResolvableType.forType(input.type());
        ObjectNode part = isPlain(input)
                ? plain
                : hasOwnForm(input)
                        ? deriver(Selection.NONE).anyForm(type, input.annotations())
                        : deriver(input.selection()).of(typeOf(input));
        if (!hasOwnForm(input)) {
            Constraints.apply(constraints, type.toClass(), part);
        }
        boolean solid = input.required() || Constraints.forbidNull(constraints);
        ObjectNode placed = solid ? part : nullable(part);
        if (!isPlain(input)) {
            rebase(
                    part,
                    "#/properties/" + input.name().replace("~", "~0").replace("/", "~1")
                            + (placed.has("anyOf") && !placed.equals(part) ? "/anyOf/0" : ""));
        }
        schema.withObjectProperty("properties").set(input.name(), placed);
        if ((input.required() || (solid && !input.partial()))
                && schema.path("required").valueStream().noneMatch(name -> name.asString()
                        .equals(input.name()))) {
            schema.withArrayProperty("required").add(input.name());
        }
    }

    private SchemaDeriver deriver(Selection selection) {
        return inbound.computeIfAbsent(selection, key -> new SchemaDeriver(payloads, purpose, key));
    }

    private static boolean isPlain(Input input) {
        return input.selection().equals(Selection.NONE) && !hasOwnForm(input);
    }

    private static boolean hasOwnForm(Input input) {
        return SchemaDeriver.changeForm(input.annotations())
                || DataParameter.hasPattern(input.annotations())
                || input.annotations().stream().anyMatch(JsonTypeInfo.class::isInstance);
    }

    private static Type typeOf(Input input) {
        return input.type() instanceof ParameterizedType generic
                        && generic.getRawType().equals(Optional.class)
                ? generic.getActualTypeArguments()[0]
                : input.type();
    }

    private static ObjectNode nullable(ObjectNode schema) {
        if (schema.path("type").isString() && !schema.has("enum") && !schema.has("const")) {
            return schema.set("type", schema.arrayNode().add(schema.get("type")).add("null"));
        }
        ObjectNode either = schema.objectNode();
        either.putArray("anyOf").add(schema).addObject().put("type", "null");
        return either;
    }

    /** Joins schemas that each stood alone under {@code allOf} or {@code anyOf}. */
    static ObjectNode combine(String keyword, List<ObjectNode> parts) {
        ObjectNode schema = JsonNodeFactory.instance.objectNode();
        ArrayNode list = schema.putArray(keyword);
        for (ObjectNode part : parts) {
            ObjectNode moved = part.deepCopy();
            rebase(moved, "#/" + keyword + "/" + list.size());
            list.add(moved);
        }
        return schema;
    }

    /** Corrects the references of a schema that moves from the root to a pointer. */
    static void rebase(JsonNode schema, String pointer) {
        if (schema instanceof ObjectNode object
                && schema.path("$ref").stringValue("").startsWith("#")) {
            object.put("$ref", pointer + schema.get("$ref").stringValue().substring(1));
        }
        schema.forEach(child -> rebase(child, pointer));
    }
}
