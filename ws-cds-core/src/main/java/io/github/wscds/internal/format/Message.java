package io.github.wscds.internal.format;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * An event as it is between the format and the engine, in either direction. Its data is already a tree, so it is a
 * snapshot of the payload, and means the same on a node that lacks the payload's class.
 *
 * @param data the payload, or a missing node
 * @param headers an object, or a missing node
 * @param id the string or number that pairs a call with its answer, or null
 */
public record Message(
        String event,
        JsonNode data,
        JsonNode headers,
        @Nullable JsonNode id) {

    public static final String RESULT = "wsResult";
    public static final String ERROR = "wsError";

    public static Message of(String event, JsonNode data) {
        return new Message(event, data, MissingNode.getInstance(), null);
    }

    public Message withId(@Nullable JsonNode id) {
        return new Message(event, data, headers, id);
    }
}
