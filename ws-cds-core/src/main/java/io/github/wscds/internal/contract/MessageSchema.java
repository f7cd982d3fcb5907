package io.github.wscds.internal.contract;

import com.google.re2j.Pattern;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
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

    private final TextValues texts;
    private final ObjectNode json;
    private final List<List<String>> aliases;
    private final Schema validator;

    MessageSchema(ObjectNode schema) {
        this(schema, List.of());
    }

    /** Each list of aliases holds the names under which one field may come. */
    MessageSchema(ObjectNode schema, List<List<String>> aliases) {
        this.texts = new TextValues(schema.deepCopy().without(List.of("$schema", "$id")));
        this.json = texts.withoutMarks();
        this.aliases = aliases;
        this.validator = REGISTRY.getSchema(json);
        validator.initializeValidators();
    }

    public ObjectNode json() {
        return json;
    }

    /** Returns all names of the data's fields. */
    Set<String> fields() {
        Set<String> fields = new LinkedHashSet<>(json.path("properties").propertyNames());
        aliases.stream()
                .filter(names -> !Collections.disjoint(names, fields))
                .toList()
                .forEach(fields::addAll);
        return fields;
    }

    /** Returns the first thing that is wrong with the data, without quoting it, or null. */
    public @Nullable String check(JsonNode data) {
        return validator.validate(data.isMissingNode() ? NullNode.getInstance() : withoutAliases(data)).stream()
                .findFirst()
                .map(error -> "data" + error.getInstanceLocation() + " " + error.getMessage())
                .orElse(null);
    }

    /** A schema file may forbid the names that it does not list. */
    private JsonNode withoutAliases(JsonNode data) {
        if (aliases.isEmpty() || !(data instanceof ObjectNode fields)) {
            return data;
        }
        ObjectNode listed = fields.objectNode().setAll(fields);
        aliases.stream()
                .flatMap(List::stream)
                .filter(name -> !json.path("properties").has(name))
                .forEach(listed::remove);
        return listed;
    }

    /**
     * Returns a client's data as binding reads it: none is an empty object, a lone value is its field, text may be a
     * number, and a field has each of its names.
     */
    JsonNode asBound(JsonNode data, boolean untyped) {
        JsonNode properties = json.path("properties");
        if (!json.path("type").asString("").equals("object")
                || (!data.isObject() && !data.isNull() && !data.isMissingNode() && properties.size() != 1)) {
            return texts.convert(data, false);
        }
        ObjectNode fields = json.objectNode();
        if (data.isObject()) {
            fields.setAll((ObjectNode) data);
        } else if (!data.isNull() && !data.isMissingNode()) {
            fields.set(properties.propertyNames().iterator().next(), data);
        }
        aliases.forEach(names -> spread(fields, names, name -> true));
        ObjectNode bound = (ObjectNode) texts.convert(fields, untyped);
        aliases.forEach(names -> spread(bound, names, properties::has));
        return bound;
    }

    private static void spread(ObjectNode fields, List<String> names, Predicate<String> source) {
        names.stream()
                .filter(source)
                .filter(fields::has)
                .findFirst()
                .map(fields::get)
                .ifPresent(value -> names.forEach(name -> fields.set(name, value)));
    }
}
