package io.github.wscds.internal.client;

import io.github.wscds.WsException;
import io.github.wscds.WsHeaders;
import io.github.wscds.internal.format.Binder;
import io.github.wscds.internal.format.CloudEventsFormat;
import io.github.wscds.internal.format.ErrorFrames;
import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.format.Formats;
import io.github.wscds.internal.format.JsonFormat;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.format.PcpFormat;
import io.github.wscds.internal.format.PlainFormat;
import io.github.wscds.internal.format.WsKitFormat;
import io.github.wscds.internal.handler.Fields;
import io.github.wscds.internal.model.FormatMappings;
import io.github.wscds.internal.model.Placeholders;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.spi.WsFormat;
import io.github.wscds.spi.WsGenericFormat;
import io.github.wscds.spi.WsMessage;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Uses a format the other way round: writes what a server reads, and reads what a server writes. */
public final class ClientCodec implements WsFormat.Service {

    private final WsFormat format;
    private final Formats formats;
    private final Placeholders placeholders;
    private final String path;
    private final Format frames;
    private final Map<Class<?>, JsonNode> mappings = new ConcurrentHashMap<>();

    public ClientCodec(WsFormat format, Formats formats, Placeholders placeholders, String path) {
        this.format = format;
        this.formats = formats;
        this.placeholders = placeholders;
        this.path = path;
        this.frames = new PlainFormat(format, this);
    }

    public boolean isJson() {
        return format.name().equals(JsonFormat.NAME);
    }

    public @Nullable String subprotocol() {
        return format.subprotocol();
    }

    public Message message(String event, @Nullable Object data, Map<String, ?> headers, @Nullable JsonNode id) {
        Payloads payloads = formats.payloads();
        ObjectNode mapped = JsonNodeFactory.instance.objectNode();
        if (data instanceof Record) {
            mappings.computeIfAbsent(
                            data.getClass(),
                            type -> FormatMappings.of(
                                    type, payloads.names().written(type), placeholders, "Type " + type.getName()))
                    .deepCopy()
                    .forEachEntry(mapped::set);
        }
        // A server routes by these, where its own events have other defaults.
        mapped.withObject("/pcp/fixed").putIfAbsent("action", StringNode.valueOf(event));
        mapped.withObject("/cloudevent/fixed").putIfAbsent("type", StringNode.valueOf(event));
        JsonNode tree = data == null ? JsonNodeFactory.instance.objectNode() : payloads.toTree(data);
        return Message.of(
                WsMessage.of(event, tree).withHeaders(payloads.toTree(headers)).withId(id), mapped, null);
    }

    public Frame encode(Message message) {
        Frame frame = frames.encode(message);
        Assert.state(frame != null, () -> "The format '" + format.name() + "' could not write the message");
        return frame;
    }

    /** Reads a frame, with the event under the name that the server emitted it with, as far as the format tells. */
    public WsMessage decode(Frame frame) {
        WsMessage message = frames.decode(frame);
        String event =
                switch (format.name()) {
                    case PcpFormat.NAME ->
                        message.attributes()
                                .path("event")
                                .asString(message.data()
                                        .path("sideEffectEventName")
                                        .asString(message.event()));
                    case WsKitFormat.NAME ->
                        switch (message.event()) {
                            case "ERROR", "RPC_ERROR" -> WsMessage.ERROR;
                            case "$ws:rpc-progress" -> WsMessage.PROGRESS;
                            default -> message.id() != null ? WsMessage.RESULT : message.event();
                        };
                    default -> message.event().replaceFirst(".*\\.(?=ws(Result|Error|Progress|Resumed|Context)$)", "");
                };
        JsonNode data = message.data();
        if (format instanceof WsGenericFormat
                && event.equals(WsMessage.RESULT)
                && data.size() <= 2
                && (data.has("data") || data.size() == 1)) {
            data = data.path("data");
        }
        return rename(message, event).withData(data);
    }

    public static WsMessage rename(WsMessage message, String event) {
        WsMessage renamed = WsMessage.of(event, message.data())
                .withHeaders(message.headers())
                .withAttributes(message.attributes())
                .withOffset(message.offset())
                .withId(message.id());
        return message.isUntyped() ? renamed.untyped() : renamed;
    }

    /** Prepares to bind messages to a type, whose annotations may take attributes of the format. */
    public <T> Function<WsMessage, T> binder(Class<T> type) {
        Binder binder = formats.payloads().binder(type);
        Fields fields = Fields.of(type, formats.payloads(), placeholders);
        return message -> {
            @SuppressWarnings("unchecked") // Class.cast() would refuse the box of a primitive type.
            T bound = type == Void.class
                    ? null
                    : (T) binder.forValues(message.isUntyped())
                            .bind(
                                    fields.reshape(message, format.name(), formats.reader())
                                            .data(),
                                    "");
            return bound;
        };
    }

    /** Tells whether a message is an event. A CloudEvent is also known by what follows any dot in its type. */
    public boolean is(String event, WsMessage message) {
        return message.event().equals(event)
                || (format.name().equals(CloudEventsFormat.NAME)
                        && message.event().endsWith("." + event));
    }

    public WsException error(WsMessage message) {
        return ErrorFrames.read(message.data(), formats.payloads());
    }

    public WsHeaders headers(WsMessage message) {
        return formats.payloads().toHeaders(message.headers());
    }

    @Override
    public String path() {
        return path;
    }

    @Override
    public String name() {
        return "WsClient";
    }

    @Override
    public boolean handles(String event) {
        return event.equals("message");
    }

    @Override
    public @Nullable String claimedBy(String attribute, String value) {
        return null;
    }

    @Override
    public Set<String> fields(String event) {
        return Set.of();
    }

    @Override
    public JsonNode readJson(byte[] json) {
        return formats.reader().read(json);
    }

    @Override
    public byte[] writeJson(JsonNode tree) {
        return formats.payloads().toBytes(tree);
    }
}
