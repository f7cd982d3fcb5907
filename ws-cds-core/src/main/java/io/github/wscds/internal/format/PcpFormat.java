package io.github.wscds.internal.format;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.wscds.PcpFrame;
import io.github.wscds.WsException;
import io.github.wscds.spi.WsFormat;
import io.github.wscds.spi.WsFrame;
import io.github.wscds.spi.WsMessage;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BinaryNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** SAP's Push Channel Protocol, laid out as CAP lays it out. */
public final class PcpFormat implements WsFormat {

    public static final String NAME = "pcp";
    public static final String SIDE_EFFECT = "sideEffect";

    /** Not a {@code pcp-} field, which UI5 would not let an application send. */
    private static final String CALL_ID = "wsId";

    private static final String MESSAGE = "MESSAGE";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String subprotocol() {
        return PcpFrame.SUBPROTOCOL;
    }

    @Override
    public WsMessage decode(WsFrame wire, Service service) {
        PcpFrame frame = PcpFrame.parse(wire.asText());
        ObjectNode data = JsonNodeFactory.instance.objectNode();
        ObjectNode attributes = data.objectNode().put("action", frame.action());
        frame.fields().forEach((name, value) -> {
            if (!name.startsWith("pcp-")) {
                data.put(name, value);
            } else if (name.equals("pcp-event") || name.equals("pcp-channel")) {
                attributes.put(name.substring("pcp-".length()), value);
            }
        });
        JsonNode id = data.remove(CALL_ID);
        data.remove(EventNames.OFFSET);
        JsonNode body;
        try {
            body = frame.isBinary() ? BinaryNode.valueOf(frame.bodyBytes()) : StringNode.valueOf(frame.body());
        } catch (WsException ex) {
            throw new MalformedFrameException(requireNonNull(ex.getMessage()), id, null);
        }
        String event = route(frame.action(), data, service);
        boolean bodyAlone = data.isEmpty() && !frame.body().isEmpty();
        return WsMessage.of(event, bodyAlone ? body : data)
                .withAttributes(attributes.set("body", body))
                .withOffset(frame.fields().get(EventNames.OFFSET))
                .withId(id)
                .untyped();
    }

    /** UI5 always sends the action {@code MESSAGE}, so a field of the application's may name the event instead. */
    private static String route(String action, ObjectNode data, Service service) {
        String claimed = service.claimedBy("action", action);
        if (claimed != null || !action.equals(MESSAGE)) {
            return claimed != null ? claimed : action;
        }
        String named = data.path("action").asString("");
        String event = requireNonNullElse(service.claimedBy("action", named), named);
        if (named.isEmpty() || (!service.handles(event) && service.handles("message"))) {
            return "message";
        }
        if (!service.fields(event).contains("action")) {
            data.remove("action");
        }
        return event;
    }

    @Override
    public WsFrame encode(WsMessage message, Service service) {
        boolean sideEffect = message.attributes().has(SIDE_EFFECT);
        JsonNode event = part(message, "event");
        String eventName = event.isBoolean() ? (event.booleanValue() ? message.event() : "") : text(event);
        JsonNode given = part(message, "message").isMissingNode() ? part(message, "body") : part(message, "message");
        JsonNode body = given.isMissingNode() && !message.data().isObject() ? message.data() : given;
        String action = text(part(message, "action"));

        Map<String, String> fields = new LinkedHashMap<>();
        fields.put(
                "pcp-action",
                !action.isEmpty() ? action : EventNames.isReserved(message.event()) ? message.event() : MESSAGE);
        fields.put("pcp-event", sideEffect ? "" : eventName);
        fields.put("pcp-channel", channel(message));
        fields.put("pcp-body-type", sideEffect ? "" : body.isBinary() ? "binary" : "text");
        if (sideEffect) {
            fields.put("sideEffectSource", "");
            fields.put("sideEffectEventName", eventName.isEmpty() ? message.event() : eventName);
            fields.put("serverAction", "RaiseSideEffect");
        }
        message.data().forEachEntry((name, value) -> {
            if (!name.startsWith("pcp-") && !name.isEmpty() && !value.isNull()) {
                fields.put(name, text(value));
            }
        });
        fields.values().removeIf(String::isEmpty);
        if (message.id() != null) {
            fields.put(CALL_ID, text(message.id()));
        }
        if (message.offset() != null) {
            fields.put(EventNames.OFFSET, message.offset());
        }
        return WsFrame.text(new PcpFrame(fields, sideEffect ? "" : text(body)).toString());
    }

    static String channel(WsMessage message) {
        String channel = text(part(message, "channel"));
        return channel.isEmpty() && message.attributes().has(SIDE_EFFECT) ? "sideeffects" : channel;
    }

    /** Looks in the headers, under each of CAP's spellings, and then in the annotations. */
    private static JsonNode part(WsMessage message, String name) {
        for (String separator : List.of("-", "_", ".", "")) {
            if (message.headers().hasNonNull(NAME + separator + name)) {
                return message.headers().get(NAME + separator + name);
            }
        }
        JsonNode section = message.headers().path(NAME);
        return section.hasNonNull(name)
                ? section.get(name)
                : message.attributes().path(name);
    }

    private static String text(JsonNode value) {
        if (value.isMissingNode() || value.isNull()) {
            return "";
        }
        if (value.isBinary()) {
            return Base64.getEncoder().encodeToString(value.binaryValue());
        }
        return value.isString() ? value.stringValue() : value.toString();
    }
}
