package io.github.wscds.internal.format;

import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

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

    /** Writes an event for another node, or for later. */
    public void writeTo(ObjectNode target) {
        target.put("event", event);
        if (!data.isMissingNode()) {
            target.set("data", data);
        }
        if (!headers.isEmpty()) {
            target.set("headers", headers);
        }
    }

    public static Message readFrom(JsonNode source) {
        Assert.isTrue(source.path("event").isString(), "The event has no name");
        return new Message(source.get("event").stringValue(), source.path("data"), source.path("headers"), null);
    }
}
