package io.github.wscds.spi;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * A flat JSON object, in which one field names the event. This is the format {@code generic}, and a bean of this class
 * is a format of the same kind under another name.
 *
 * <p>An event with {@code @WsFormatAttribute} annotations for the format goes out as those attributes, over the format
 * headers. One without goes out as its name and its data. The field {@code wsId} pairs a call with its answer.
 */
public final class WsGenericFormat implements WsFormat {

    private static final String CALL_ID = "wsId";
    private static final String OFFSET = "wsOffset";

    private final String name;
    private final String eventField;

    /**
     * Creates a format.
     *
     * @param eventField the field that names the event. A handler claims a value of it with an attribute of this name.
     */
    public WsGenericFormat(String name, String eventField) {
        this.name = name;
        this.eventField = eventField;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public WsMessage decode(WsFrame frame, Service service) {
        if (!(service.readJson(frame.bytes()) instanceof ObjectNode fields)
                || !fields.path(eventField).isString()) {
            throw new WsException(
                    WsErrorCode.INVALID_ARGUMENT, "The message must be an object with the string '" + eventField + "'");
        }
        String named = fields.get(eventField).stringValue();
        JsonNode id = fields.remove(CALL_ID);
        return WsMessage.of(requireNonNullElse(service.claimedBy(eventField, named), named), fields)
                .withAttributes(fields)
                .withOffset(fields.path(OFFSET).stringValue(null))
                .withId(id != null && (id.isString() || id.isIntegralNumber()) ? id : null);
    }

    @Override
    public WsFrame encode(WsMessage message, Service service) {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        if (message.attributes().isMissingNode()) {
            root.put(eventField, message.event());
            if (message.data().isObject()) {
                message.data().forEachEntry(root::putIfAbsent);
            } else if (!message.data().isNull() && !message.data().isMissingNode()) {
                root.set("data", message.data());
            }
        }
        message.headers().forEachEntry(root::set);
        if (root.path(name).isObject()) {
            root.remove(name).forEachEntry(root::set);
        }
        message.attributes().forEachEntry(root::set);
        if (message.id() != null) {
            root.set(CALL_ID, message.id());
        }
        if (message.offset() != null) {
            root.put(OFFSET, message.offset());
        }
        return WsFrame.utf8(service.writeJson(root));
    }
}
