package io.github.wscds.test;

import com.github.curiousoddman.rgxgen.RgxGen;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Draws data from a JSON Schema. A draw may miss a keyword that is not known here, so the caller checks it. */
final class Samples {

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final int MAX_DEPTH = 4;
    private static final List<String> LETTERS =
            List.of("a", "b", "c", "x", "y", "z", "Q", "7", " ", "\"", "<", "é", "漢", "😀");
    private static final Map<String, String> FORMATS = Map.of(
            "date",
            "2030-01-02",
            "date-time",
            "2030-01-02T03:04:05Z",
            "time",
            "03:04:05",
            "duration",
            "PT1S",
            "email",
            "a@example.org",
            "uri",
            "https://example.org/a",
            "uuid",
            "123e4567-e89b-42d3-a456-426614174000");

    private final Random random;
    private final JsonNode root;
    private final List<Object> hints;

    /**
     * Creates the source.
     *
     * @param hints the values that guards mention
     */
    Samples(Random random, JsonNode root, List<Object> hints) {
        this.random = random;
        this.root = root;
        this.hints = hints;
    }

    JsonNode draw() {
        return draw(root, 0);
    }

    /** Returns a draw with one field missing, or of another type or size. */
    JsonNode drawBroken() {
        List<String> names = List.copyOf(root.path("properties").propertyNames());
        if (names.isEmpty() || !(draw() instanceof ObjectNode data)) {
            return NODES.arrayNode().add(1);
        }
        String name = pick(names);
        int longest =
                Math.min(root.path("properties").path(name).path("maxLength").intValue(0), 10_000);
        return switch (random.nextInt(4)) {
            case 0 -> data.without(name);
            case 1 -> data.put(name, "x".repeat(longest == 0 ? 0 : longest + 1));
            case 2 -> data.put(name, pick(List.of(-1.5, 1e30)));
            default -> data.set(name, NODES.arrayNode().add(NODES.arrayNode()));
        };
    }

    private JsonNode draw(JsonNode schema, int depth) {
        if (depth > 4 * MAX_DEPTH) {
            return NODES.nullNode();
        }
        if (schema.has("$ref")) {
            return draw(root.at(schema.get("$ref").asString().replaceFirst(".*#", "")), depth + 1);
        }
        if (schema.has("const")) {
            return schema.get("const");
        }
        for (String keyword : List.of("enum", "examples", "anyOf", "oneOf", "allOf")) {
            List<JsonNode> options = schema.path(keyword)
                    .valueStream()
                    .filter(option -> !option.isNull()
                            && !option.path("type").asString("").equals("null"))
                    .toList();
            if (!options.isEmpty()) {
                return keyword.startsWith("e") ? pick(options) : draw(pick(options), depth + 1);
            }
        }
        JsonNode type = schema.path("type");
        return switch ((type.isArray() ? type.path(0) : type).asString("object")) {
            case "string" -> NODES.stringNode(text(schema));
            case "integer" -> NODES.numberNode(number(schema));
            case "number" -> NODES.numberNode(number(schema) * (random.nextBoolean() ? 1 : random.nextDouble()));
            case "boolean" -> NODES.booleanNode(random.nextBoolean());
            case "array" ->
                NODES.arrayNode()
                        .addAll(IntStream.range(0, size(schema, "Items", depth < MAX_DEPTH ? 3 : 0))
                                .mapToObj(n -> draw(schema.path("items"), depth + 1))
                                .toList());
            case "object" -> object(schema, depth);
            default -> NODES.nullNode();
        };
    }

    /** Optional fields are sent too, except deep down: Java does not tell which of them a handler needs. */
    private JsonNode object(JsonNode schema, int depth) {
        ObjectNode data = NODES.objectNode();
        schema.path("properties").forEachEntry((name, field) -> {
            if (depth < MAX_DEPTH
                    || schema.path("required").valueStream().anyMatch(required -> required.asString()
                            .equals(name))) {
                data.set(name, draw(field, depth + 1));
            }
        });
        for (int n = data.size(); n < schema.path("minProperties").intValue(0); n++) {
            data.set("key" + n, draw(schema.path("additionalProperties"), depth + 1));
        }
        return data;
    }

    private String text(JsonNode schema) {
        String fixed = schema.has("contentEncoding")
                ? "AQID"
                : FORMATS.get(schema.path("format").asString(""));
        if (fixed != null) {
            return fixed;
        }
        if (!hints.isEmpty() && random.nextBoolean() && pick(hints) instanceof String hint) {
            return hint;
        }
        if (schema.path("pattern").asString("").startsWith("^")) {
            return RgxGen.parse(schema.get("pattern").asString()).generate(random);
        }
        return IntStream.range(0, size(schema, "Length", 8))
                .mapToObj(n -> pick(LETTERS))
                .collect(Collectors.joining());
    }

    private long number(JsonNode schema) {
        if (!hints.isEmpty() && random.nextBoolean() && pick(hints) instanceof Number hint) {
            return hint.longValue() + random.nextInt(3) - 1;
        }
        double ceiling =
                schema.path("maximum").asDouble(schema.path("exclusiveMaximum").asDouble(Double.NaN));
        long low = (long) schema.path("minimum")
                .asDouble(schema.path("exclusiveMinimum").asDouble(ceiling <= 0 ? ceiling - 100 : -10));
        long high = Double.isNaN(ceiling) ? low + 110 : (long) ceiling;
        return pick(List.of(low, high, low + (long) (random.nextDouble() * ((double) high - low))));
    }

    private int size(JsonNode schema, String unit, int spread) {
        return Math.min(
                schema.path("min" + unit).intValue(0) + random.nextInt(spread + 1),
                schema.path("max" + unit).intValue(Integer.MAX_VALUE));
    }

    private <T> T pick(List<T> options) {
        return options.get(random.nextInt(options.size()));
    }
}
