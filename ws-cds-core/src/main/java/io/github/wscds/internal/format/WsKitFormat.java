package io.github.wscds.internal.format;

import io.github.wscds.spi.WsFormat;
import io.github.wscds.spi.WsFrame;
import io.github.wscds.spi.WsMessage;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The frames of ws-kit. Its schemas are strict, so nothing is sent that they do not name, and nothing as null. */
public final class WsKitFormat implements WsFormat {

    public static final String NAME = "ws-kit";

    /** What ws-kit's {@code __heartbeat} is decoded to. It is answered with itself, ahead of all that waits. */
    public static final String HEARTBEAT = "wsHeartbeat";

    private static final String CALL_ID = "correlationId";

    /** Returns the mappings that give a call's answer its type. */
    public static JsonNode replyingWith(String type) {
        ObjectNode mappings = JsonNodeFactory.instance.objectNode();
        mappings.putObject(NAME).putObject("fixed").put("reply", type);
        return mappings;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public WsMessage decode(WsFrame frame, Service service) {
        JsonNode root = JsonReader.read(frame, service, "meta", CALL_ID);
        JsonNode meta = root.path("meta");
        JsonNode id = MalformedFrameException.requireId(meta, CALL_ID);
        if (!root.path("type").isString() || (root.hasNonNull("meta") && !meta.isObject())) {
            throw new MalformedFrameException(
                    "The message must have a string 'type', and 'meta' must be an object", id, null);
        }
        if (meta instanceof ObjectNode headers) {
            // ws-kit keeps these names for the server, so code that was ported from it may trust them.
            headers.remove(List.of("clientId", "receivedAt"));
        }
        String type = root.get("type").stringValue();
        String event =
                switch (type) {
                    case "$ws:abort" -> WsMessage.CANCEL;
                    case "__heartbeat" -> HEARTBEAT;
                    default -> type;
                };
        return WsMessage.of(event, root.path("payload")).withHeaders(meta).withId(id);
    }

    @Override
    public WsFrame encode(WsMessage message, Service service) {
        ObjectNode root = JsonNodeFactory.instance.objectNode().put("type", type(message));
        ObjectNode meta = root.putObject("meta");
        meta.put(message.event().equals(HEARTBEAT) ? "ts" : "timestamp", System.currentTimeMillis());
        message.headers().path(NAME).forEachEntry(meta::set);
        if (message.id() != null) {
            meta.set(CALL_ID, message.id());
        }
        if (!message.data().isNull() && !message.data().isMissingNode()) {
            root.set(
                    "payload",
                    message.event().equals(WsMessage.ERROR) ? withRetryHint(message.data()) : message.data());
            // ws-kit's client reads progress from "data", while its server writes "payload".
            if (message.event().equals(WsMessage.PROGRESS)) {
                root.set("data", message.data());
            }
        }
        return WsFrame.utf8(service.writeJson(root));
    }

    private static String type(WsMessage message) {
        return switch (message.event()) {
            case WsMessage.RESULT -> message.attributes().path("reply").asString(WsMessage.RESULT);
            case WsMessage.PROGRESS -> "$ws:rpc-progress";
            case WsMessage.ERROR -> message.id() == null ? "ERROR" : "RPC_ERROR";
            case HEARTBEAT -> "__heartbeat_ack";
            default -> message.event();
        };
    }

    /** These are the delays that ws-kit's own server suggests. */
    private static JsonNode withRetryHint(JsonNode error) {
        if (!error.path("retryable").asBoolean(false) || error.has("retryAfterMs")) {
            return error;
        }
        boolean soon = Set.of("DEADLINE_EXCEEDED", "ABORTED")
                .contains(error.path("code").asString());
        return ((ObjectNode) error).deepCopy().put("retryAfterMs", soon ? 50 : 100);
    }

    public static String defaultReply(String event) {
        return event + "_RESPONSE";
    }
}
