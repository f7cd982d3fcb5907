package io.github.wscds.internal.format;

import io.github.wscds.internal.transport.Frame;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** CAP's JSON envelope, {@code {"event", "data", "headers"}}, with an {@code id} for calls. */
public final class JsonFormat implements Format {

    private final JsonReader reader;
    private final Payloads payloads;

    public JsonFormat(JsonReader reader, Payloads payloads) {
        this.reader = reader;
        this.payloads = payloads;
    }

    @Override
    public Message decode(Frame frame) {
        JsonNode root = reader.read(frame.bytes());
        if (!root.hasNonNull("event")) {
            return Message.of("message", root);
        }
        JsonNode id = root.hasNonNull("id") ? root.get("id") : null;
        if (id != null && !id.isString() && !id.isIntegralNumber()) {
            throw new MalformedFrameException("'id' must be a string or a whole number", null, null);
        }
        JsonNode event = root.get("event");
        if (!event.isString() || event.stringValue().isEmpty()) {
            throw new MalformedFrameException("'event' must be a string that is not empty", id, null);
        }
        if (root.hasNonNull("headers") && !root.get("headers").isObject()) {
            throw new MalformedFrameException("'headers' must be an object", id, null);
        }
        return new Message(event.stringValue(), root.path("data"), root.path("headers"), id);
    }

    @Override
    public Frame encode(Message message) {
        ObjectNode root = JsonNodeFactory.instance.objectNode().put("event", message.event());
        if (message.id() != null) {
            root.set("id", message.id());
        }
        if (!message.data().isMissingNode()) {
            root.set("data", message.data());
        }
        if (!message.headers().isEmpty()) {
            root.set("headers", message.headers());
        }
        return Frame.text(payloads.toBytes(root));
    }
}
