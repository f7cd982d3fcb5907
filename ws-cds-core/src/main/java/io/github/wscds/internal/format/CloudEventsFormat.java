package io.github.wscds.internal.format;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.internal.dispatch.service.Service;
import io.github.wscds.internal.support.Tally;
import io.github.wscds.spi.WsFormat;
import io.github.wscds.spi.WsFrame;
import io.github.wscds.spi.WsMessage;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.log.LogFormatUtils;
import org.springframework.util.StringUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BinaryNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/**
 * CloudEvents 1.0 in structured JSON. The official SDK's JSON module is built on Jackson 2, so it checks this class in
 * the tests and is not used by it.
 */
public final class CloudEventsFormat implements WsFormat {

    public static final String NAME = "cloudevent";
    static final String ALIAS = "cloudevents";

    /** Every event has an {@code id}, so it takes an extension to ask for an answer. */
    private static final String CALL_ID = "wsid";

    private static final String OFFSET = "wsoffset";
    private static final String DATA = "data";
    private static final String DEFAULTS = "$defaults";
    private static final Pattern JSON_TYPE =
            Pattern.compile("[^/]+/([^;]+\\+)?json\\s*(;.*)?", Pattern.CASE_INSENSITIVE);
    private static final Tally DROPPED = new Tally(LogFactory.getLog(CloudEventsFormat.class));

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String subprotocol() {
        return "cloudevents.json";
    }

    @Override
    public WsMessage decode(WsFrame frame, Service service) {
        if (!(JsonReader.read(frame, service, CALL_ID) instanceof ObjectNode attributes)) {
            throw new MalformedFrameException("A CloudEvent must be one JSON object", null, null);
        }
        JsonNode id = MalformedFrameException.requireId(attributes, CALL_ID);
        JsonNode data = takeData(attributes, id);
        attributes.removeIf(JsonNode::isNull);
        attributes.forEachEntry((name, value) -> {
            String problem = CloudEventsRules.check(name, value);
            if (problem != null) {
                throw new MalformedFrameException("'" + StringUtils.truncate(name) + "' " + problem, id, null);
            }
        });
        String type = attributes.path("type").asString("");
        String prefix = service.name() + ".";
        String event = requireNonNullElse(
                service.claimedBy("type", type), type.startsWith(prefix) ? type.substring(prefix.length()) : type);
        for (String name : List.of("specversion", "type", "source", "id")) {
            // CAP's manual shows wsContext without an id, and clients have copied that.
            if (!attributes.has(name) && !(name.equals("id") && event.equals(EventNames.CONTEXT))) {
                throw new MalformedFrameException("The CloudEvent has no '" + name + "'", id, null);
            }
        }
        return WsMessage.of(event, arguments(attributes, data, service.fields(event)))
                .withAttributes(attributes)
                .withHeaders(attributes)
                .withOffset(attributes.path(OFFSET).stringValue(null))
                .withId(id);
    }

    private static JsonNode takeData(ObjectNode event, @Nullable JsonNode id) {
        JsonNode data = event.remove(DATA);
        JsonNode base64 = event.remove("data_base64");
        if (base64 == null || base64.isNull()) {
            return data != null ? data : MissingNode.getInstance();
        }
        if (data != null && !data.isNull()) {
            throw new MalformedFrameException("A CloudEvent cannot have both 'data' and 'data_base64'", id, null);
        }
        try {
            return BinaryNode.valueOf(Base64.getDecoder().decode(StringUtils.deleteAny(base64.stringValue(), "\r\n")));
        } catch (IllegalArgumentException | JacksonException ex) {
            throw new MalformedFrameException("'data_base64' must be Base64", id, null);
        }
    }

    /** A handler that takes {@code data} models the whole event. Any other reads the data, and then the attributes. */
    private static JsonNode arguments(ObjectNode attributes, JsonNode data, Set<String> fields) {
        ObjectNode arguments = attributes.objectNode();
        fields.stream().filter(attributes::has).forEach(name -> arguments.set(name, attributes.get(name)));
        if (fields.contains(DATA)) {
            return data.isMissingNode() ? arguments : arguments.set(DATA, data);
        }
        data.forEachEntry(arguments::set);
        return data.isObject() || data.isMissingNode() ? arguments : data;
    }

    /** Adds the id and the time that an event has on every node, for the case that nothing else sets them. */
    static WsMessage stamp(WsMessage view, Message message) {
        ObjectNode attributes = JsonNodeFactory.instance.objectNode();
        view.attributes().forEachEntry(attributes::set);
        attributes
                .putObject(DEFAULTS)
                .put("id", message.uid().toString())
                .put("time", message.time().toString());
        return view.withAttributes(attributes);
    }

    @Override
    public WsFrame encode(WsMessage message, Service service) {
        ObjectNode root = JsonNodeFactory.instance
                .objectNode()
                .put("specversion", "1.0")
                .put("type", service.name() + "." + message.event())
                .put("source", service.name())
                .putNull("subject");
        message.attributes().path(DEFAULTS).forEachEntry(root::set);
        JsonNode headers = message.headers();
        for (JsonNode source : List.of(headers, headers.path(ALIAS), headers.path(NAME), message.attributes())) {
            source.forEachEntry((name, value) -> {
                // The headers also hold the sections of the formats.
                if (!name.equals(DATA)
                        && !value.isNull()
                        && !(value.isObject() && (source.equals(headers) || name.equals(DEFAULTS)))) {
                    set(root, name, value);
                }
            });
        }
        if (message.id() != null) {
            set(root, CALL_ID, message.id());
        }
        if (message.offset() != null) {
            root.put(OFFSET, message.offset());
        }
        setData(root, message.attributes().has(DATA) ? message.attributes().get(DATA) : message.data());
        return WsFrame.utf8(service.writeJson(root));
    }

    private static void set(ObjectNode event, String name, JsonNode value) {
        JsonNode fitted = CloudEventsRules.fit(name, value);
        String problem = CloudEventsRules.check(name, fitted);
        if (problem == null) {
            event.set(name, fitted);
        } else {
            DROPPED.add(1, () -> "Left out of a CloudEvent: " + LogFormatUtils.formatValue(name, true) + " " + problem);
        }
    }

    private static void setData(ObjectNode event, JsonNode data) {
        if (data.isBinary()) {
            event.put("data_base64", Base64.getEncoder().encodeToString(data.binaryValue()));
        } else if (!data.isMissingNode()) {
            event.putIfAbsent("datacontenttype", StringNode.valueOf("application/json"));
            boolean json = JSON_TYPE
                    .matcher(event.get("datacontenttype").stringValue())
                    .matches();
            event.set(DATA, json || data.isString() ? data : StringNode.valueOf(data.toString()));
        }
    }
}
