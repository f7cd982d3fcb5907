package io.github.wscds.internal.contract;

import com.google.re2j.Pattern;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/** The schema of one message's data. */
public final class MessageSchema {

    private static final SchemaRegistry REGISTRY = SchemaRegistry.withDefaultDialect(
            SpecificationVersion.DRAFT_7,
            registry -> registry.schemaRegistryConfig(SchemaRegistryConfig.builder()
                    .formatAssertionsEnabled(false)
                    .locale(Locale.ROOT)
                    .regularExpressionFactory(source -> {
                        Pattern pattern = Pattern.compile(source);
                        return text -> pattern.matcher(text).find();
                    })
                    .build()));

    private final ObjectNode json;
    private final Schema validator;

    MessageSchema(ObjectNode json) {
        this.json = json.without(List.of("$schema", "$id"));
        this.validator = REGISTRY.getSchema(json);
        validator.initializeValidators();
    }

    public JsonNode json() {
        return json;
    }

    /** Returns the first thing that is wrong with the data, without quoting it, or null. */
    public @Nullable String check(JsonNode data) {
        return validator.validate(data.isMissingNode() ? NullNode.getInstance() : data).stream()
                .findFirst()
                .map(error -> "data" + error.getInstanceLocation() + " " + error.getMessage())
                .orElse(null);
    }

    /** Returns a client's data as binding reads it: none is an empty object, a lone value is its field, and text may be a number. */
    JsonNode asBound(JsonNode data, boolean untyped) {
        JsonNode properties = json.path("properties");
        if (!json.path("type").asString("").equals("object")
                || (!data.isObject() && !data.isNull() && !data.isMissingNode() && properties.size() != 1)) {
            return data;
        }
        ObjectNode fields = json.objectNode();
        if (data.isObject()) {
            fields.setAll((ObjectNode) data);
        } else if (!data.isNull() && !data.isMissingNode()) {
            fields.set(properties.propertyNames().iterator().next(), data);
        }
        if (untyped) {
            properties.forEachEntry((name, schema) -> {
                if (fields.has(name)) {
                    fields.set(name, typed(fields.get(name), schema));
                }
            });
        }
        return fields;
    }

    private static JsonNode typed(JsonNode value, JsonNode schema) {
        String types = schema.path("type").toString();
        if (value.isArray()) {
            return JsonNodeFactory.instance
                    .arrayNode()
                    .addAll(value.valueStream()
                            .map(element -> typed(element, schema.path("items")))
                            .toList());
        }
        try {
            return value.isString() && Stream.of("integer", "number", "boolean").anyMatch(types::contains)
                    ? JsonMapper.shared().readTree(value.stringValue())
                    : value;
        } catch (JacksonException notANumber) {
            return value;
        }
    }
}
