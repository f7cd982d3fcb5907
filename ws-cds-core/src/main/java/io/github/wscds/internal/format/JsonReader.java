package io.github.wscds.internal.format;

import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.limit.Limit;
import io.github.wscds.spi.WsFormat;
import io.github.wscds.spi.WsFrame;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ValueNode;

/** Parses the JSON that clients send, within the nesting limit and without rounding any number. */
public final class JsonReader {

    /** Searches a frame that is already refused for its id, down to this depth. */
    private static final JsonMapper SALVAGING = mapper(10_000);

    private final int maxDepth;
    private final JsonMapper strict;

    public JsonReader(int maxDepth) {
        this.maxDepth = maxDepth;
        this.strict = mapper(maxDepth);
    }

    private static JsonMapper mapper(int maxDepth) {
        JsonFactory factory = JsonFactory.builder()
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(maxDepth)
                        .build())
                .build();
        return JsonMapper.builder(factory)
                .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
                .nodeFactory(new ExactNumbers())
                .build();
    }

    /**
     * Parses one JSON value.
     *
     * @throws MalformedFrameException if the bytes are anything else
     */
    public JsonNode read(byte[] json) {
        try {
            JsonNode tree = strict.readTree(json);
            if (tree.isMissingNode()) {
                throw new MalformedFrameException("The message is empty", null, null);
            }
            return tree;
        } catch (StreamConstraintsException ex) {
            if (ex.getOriginalMessage().contains("nesting depth")) {
                throw tooDeep(salvageId(json));
            }
            throw new MalformedFrameException("A number or field name is too long", salvageId(json), null);
        } catch (JacksonException ex) {
            TokenStreamLocation at = ex.getLocation();
            String where = at == null ? "" : " (line " + at.getLineNr() + ", column " + at.getColumnNr() + ")";
            throw new MalformedFrameException(
                    "The message is not valid " + (ex.getOriginalMessage().contains("UTF-8") ? "UTF-8" : "JSON")
                            + where,
                    salvageId(json),
                    null);
        } catch (NumberFormatException ex) {
            throw new MalformedFrameException("A number is out of range", salvageId(json), null);
        }
    }

    /** Applies the nesting limit to a tree that something else has parsed. */
    void checkDepth(JsonNode tree, @Nullable JsonNode id) {
        if (isDeeper(tree, maxDepth)) {
            throw tooDeep(id);
        }
    }

    private static boolean isDeeper(JsonNode tree, int levels) {
        return tree.isContainer() && (levels == 0 || tree.valueStream().anyMatch(child -> isDeeper(child, levels - 1)));
    }

    private MalformedFrameException tooDeep(@Nullable JsonNode id) {
        return new MalformedFrameException(
                "The message is nested deeper than " + maxDepth + " levels", id, Limit.JSON_DEPTH);
    }

    /** Parses a frame of a format that keeps its call's id elsewhere than in {@code id}. */
    static JsonNode read(WsFrame frame, WsFormat.Service service, String... idPath) {
        try {
            return service.readJson(frame.bytes());
        } catch (MalformedFrameException ex) {
            throw new MalformedFrameException(
                    requireNonNull(ex.getMessage()), salvage(frame.bytes(), idPath), ex.limit());
        }
    }

    private static @Nullable JsonNode salvageId(byte[] json) {
        return salvage(json, "id");
    }

    private static @Nullable JsonNode salvage(byte[] json, String... path) {
        try (JsonParser parser = SALVAGING.createParser(json)) {
            parser.nextToken();
            for (String name : path) {
                if (!enter(parser, name)) {
                    return null;
                }
            }
            return parser.hasToken(JsonToken.VALUE_STRING) || parser.hasToken(JsonToken.VALUE_NUMBER_INT)
                    ? parser.readValueAsTree()
                    : null;
        } catch (JacksonException ex) {
            return null;
        }
    }

    /** Moves from the start of an object to the value of one of its fields. */
    private static boolean enter(JsonParser parser, String field) {
        if (!parser.hasToken(JsonToken.START_OBJECT)) {
            return false;
        }
        for (String name = parser.nextName(); name != null; name = parser.nextName()) {
            parser.nextToken();
            if (name.equals(field)) {
                return true;
            }
            parser.skipChildren();
        }
        return false;
    }

    /** A fraction becomes a double, as applications expect in a map, unless that would change any of its digits. */
    private static final class ExactNumbers extends JsonNodeFactory {

        private static final long serialVersionUID = 1L;

        @Override
        @SuppressWarnings("BigDecimalEquals") // Trailing zeros are digits too.
        public ValueNode numberNode(BigDecimal value) {
            double rounded = value.doubleValue();
            return Double.isFinite(rounded) && BigDecimal.valueOf(rounded).equals(value)
                    ? numberNode(rounded)
                    : super.numberNode(value);
        }
    }
}
