package io.github.wscds.internal.contract;

import com.google.re2j.Pattern;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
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

    private final ObjectNode json;
    private final Schema validator;
    private final List<List<String>> aliases;

    /** The aliases that the schema does not know. A schema file may forbid those. */
    private final List<String> unlisted;

    /** The values that the schema itself calls numbers and booleans. */
    private final TextValues declared;

    /** Those that binding takes as text, whatever the schema says. */
    private final Supplier<TextValues> bound;

    MessageSchema(ObjectNode schema) {
        this(schema, List.of(), () -> new TextValues(schema));
    }

    /** Each list of aliases holds the names under which one field may come. */
    MessageSchema(ObjectNode schema, List<List<String>> aliases, Supplier<TextValues> bound) {
        this.json = schema.deepCopy().without(List.of("$schema", "$id"));
        this.validator = REGISTRY.getSchema(json);
        validator.initializeValidators();
        this.aliases = aliases;
        this.declared = new TextValues(json);
        this.bound = bound;
        Set<String> listed = new HashSet<>();
        collectFields(json, listed, Collections.newSetFromMap(new IdentityHashMap<>()));
        this.unlisted = aliases.stream()
                .filter(names -> !Collections.disjoint(names, listed))
                .flatMap(List::stream)
                .filter(name -> !listed.contains(name))
                .toList();
    }

    /** Collects the names of the data's own fields, wherever the schema speaks of them. */
    private void collectFields(JsonNode schema, Set<String> names, Set<JsonNode> seen) {
        if (!schema.isObject() || !seen.add(schema)) {
            return;
        }
        names.addAll(schema.path("properties").propertyNames());
        schema.path("required").forEach(name -> names.add(name.asString("")));
        if (schema.path("$ref").stringValue("").startsWith("#/")) {
            collectFields(json.at(schema.get("$ref").stringValue().substring(1)), names, seen);
        }
        Stream.of("allOf", "anyOf", "oneOf")
                .flatMap(keyword -> schema.path(keyword).valueStream())
                .forEach(part -> collectFields(part, names, seen));
        Stream.of("if", "then", "else", "not").forEach(keyword -> collectFields(schema.path(keyword), names, seen));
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
        return validator.validate(asListed(data)).stream()
                .findFirst()
                .map(error -> "data" + error.getInstanceLocation() + " " + error.getMessage())
                .orElse(null);
    }

    private JsonNode asListed(JsonNode data) {
        if (!unlisted.isEmpty() && data instanceof ObjectNode fields) {
            return fields.objectNode().setAll(fields).without(unlisted);
        }
        return data.isMissingNode() ? NullNode.getInstance() : data;
    }

    /**
     * Returns a client's data as binding reads it: none is an empty object, a lone value is its field, text may be a
     * number, and a field has each of its names.
     */
    JsonNode asBound(JsonNode data, boolean untyped) {
        JsonNode sent = withFields(data);
        JsonNode plain = convert(sent, values -> declared.convert(values, untyped));
        JsonNode converted = convert(plain, values -> bound.get().convert(values, false));
        // A schema file may itself describe such a number as text.
        return !converted.equals(plain) && failsOnlyByType(converted) ? plain : converted;
    }

    private boolean failsOnlyByType(JsonNode data) {
        var errors = validator.validate(asListed(data));
        return !errors.isEmpty() && errors.stream().allMatch(error -> "type".equals(error.getKeyword()));
    }

    private JsonNode withFields(JsonNode data) {
        JsonNode properties = json.path("properties");
        if (data.isObject() || !json.path("type").asString("").equals("object")) {
            return data;
        }
        if (data.isNull() || data.isMissingNode()) {
            return json.objectNode();
        }
        return properties.size() == 1
                ? json.objectNode().set(properties.propertyNames().iterator().next(), data)
                : data;
    }

    /** Converts data so that all names of a field keep one value, whichever of them the conversion knows. */
    private JsonNode convert(JsonNode data, UnaryOperator<JsonNode> conversion) {
        if (aliases.isEmpty() || !(data instanceof ObjectNode sent)) {
            return conversion.apply(data);
        }
        ObjectNode before = spread(sent, sent::has);
        ObjectNode after = (ObjectNode) conversion.apply(before);
        return spread(after, name -> !after.path(name).equals(before.path(name)));
    }

    private ObjectNode spread(ObjectNode fields, Predicate<String> source) {
        ObjectNode spread = fields.objectNode().setAll(fields);
        aliases.forEach(names -> names.stream()
                .filter(source)
                .findFirst()
                .ifPresent(found -> names.forEach(name -> spread.set(name, fields.get(found)))));
        return spread;
    }
}
