package io.github.wscds.internal.contract;

import io.github.wscds.internal.format.MalformedFrameException;
import io.github.wscds.internal.format.ScalarForms;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Finds the text in a client's data that binding will read as a number or a boolean, so that a contract judges what the handler gets. */
final class TextValues {

    /** Marks, in a schema, a number or a boolean that binding also takes as text. */
    static final String TAKES_TEXT = "x-ws-takes-text";

    /** A schema may refer to itself without going deeper into the data. */
    private static final int MAX_REFERENCES = 16;

    private final ObjectNode marked;
    private final boolean hasMarks;

    TextValues(ObjectNode marked) {
        this.marked = marked;
        this.hasMarks = marked.findValue(TAKES_TEXT) != null;
    }

    /** Returns the data with such text replaced. In an untyped format, any number or boolean is text. */
    JsonNode convert(JsonNode data, boolean untyped) {
        // A lone value stands for the only field, if there is just one.
        JsonNode fields = marked.path("properties");
        JsonNode schema =
                !data.isObject() && fields.size() == 1 ? fields.iterator().next() : marked;
        return hasMarks || untyped ? typed(data, schema, untyped, 0) : data;
    }

    private JsonNode typed(JsonNode value, JsonNode schema, boolean untyped, int references) {
        if (!schema.isObject() || references > MAX_REFERENCES || !(value.isString() || value.isContainer())) {
            return value;
        }
        JsonNode typed = value;
        if (schema.path("$ref").stringValue("").matches("#(/.*)?")) {
            typed = typed(typed, marked.at(schema.get("$ref").stringValue().substring(1)), untyped, references + 1);
        }
        for (JsonNode part : schema.path("allOf")) {
            typed = typed(typed, part, untyped, references + 1);
        }
        for (JsonNode part : schema.path("anyOf")) {
            typed = isOtherSubtype(typed, part, references) ? typed : typed(typed, part, untyped, references + 1);
        }
        if (typed.isString()) {
            return schema.has(TAKES_TEXT)
                    ? fromText(typed, untyped)
                    : untyped && isScalar(schema) ? fromText(typed, true) : typed;
        }
        return typed.isContainer() ? typedChildren(typed, schema, untyped) : typed;
    }

    private JsonNode typedChildren(JsonNode value, JsonNode schema, boolean untyped) {
        if (value.isArray()) {
            JsonNode items = schema.has(TAKES_TEXT) ? schema : schema.path("items");
            return items.isMissingNode()
                    ? value
                    : marked.arrayNode()
                            .addAll(value.valueStream()
                                    .map(element -> typed(element, items, untyped, 0))
                                    .toList());
        }
        if (!schema.has("properties") && !schema.has("additionalProperties")) {
            return value;
        }
        ObjectNode fields = marked.objectNode();
        value.forEachEntry((name, field) -> fields.set(
                name,
                typed(
                        field,
                        schema.path("properties").has(name)
                                ? schema.get("properties").get(name)
                                : schema.path("additionalProperties"),
                        untyped,
                        0)));
        return fields;
    }

    /** Tells whether an alternative fixes a field, such as a type id, to another value than the data has. */
    private boolean isOtherSubtype(JsonNode value, JsonNode schema, int references) {
        if (references > MAX_REFERENCES) {
            return false;
        }
        return schema.path("properties")
                        .propertyStream()
                        .anyMatch(field -> field.getValue().has("const")
                                && !field.getValue().get("const").equals(value.path(field.getKey())))
                || schema.path("allOf").valueStream().anyMatch(part -> isOtherSubtype(value, part, references + 1))
                || (schema.path("$ref").stringValue("").startsWith("#/")
                        && isOtherSubtype(
                                value,
                                marked.at(schema.get("$ref").stringValue().substring(1)),
                                references + 1));
    }

    private static boolean isScalar(JsonNode schema) {
        return Stream.of("integer", "number", "boolean")
                .anyMatch(schema.path("type").toString()::contains);
    }

    private static JsonNode fromText(JsonNode text, boolean untyped) {
        try {
            return ScalarForms.fromText(
                    untyped ? StringNode.valueOf(text.stringValue().strip()) : text);
        } catch (MalformedFrameException tooLong) {
            return text;
        }
    }
}
