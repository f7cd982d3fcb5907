package io.github.wscds.internal.format;

import io.github.wscds.spi.WsFormat;
import io.github.wscds.spi.WsFrame;
import io.github.wscds.spi.WsMessage;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** CAP's JSON envelope, {@code {"event", "data", "headers"}}, with an {@code id} for calls. */
public final class JsonFormat implements WsFormat {

    public static final String NAME = "json";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public WsMessage decode(WsFrame frame, Service service) {
        JsonNode root = service.readJson(frame.bytes());
        if (!root.hasNonNull("event")) {
            return WsMessage.of("message", root);
        }
        JsonNode id = MalformedFrameException.requireId(root, "id");
        JsonNode event = root.get("event");
        if (!event.isString() || event.stringValue().isEmpty()) {
            throw new MalformedFrameException("'event' must be a string that is not empty", id, null);
        }
        if (root.hasNonNull("headers") && !root.get("headers").isObject()) {
            throw new MalformedFrameException("'headers' must be an object", id, null);
        }
        return WsMessage.of(event.stringValue(), root.path("data"))
                .withHeaders(root.path("headers"))
                .withOffset(root.path("offset").stringValue(null))
                .withId(id);
    }

    @Override
    public WsFrame encode(WsMessage message, Service service) {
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
        if (message.offset() != null) {
            root.put("offset", message.offset());
        }
        return WsFrame.utf8(service.writeJson(root));
    }
}
