package io.github.wscds.internal.format;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.WsException;
import io.github.wscds.internal.support.Tally;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.socketio.Packet;
import io.github.wscds.spi.WsMessage;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BinaryNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.StringNode;

/**
 * A format inside Socket.IO's packets, as CAP has it: the packet names the event, and its first argument is the data, or
 * in a format other than JSON the whole message. Answers and errors are the same in every format.
 */
public final class SocketIoFormat implements Format {

    /** Deeper than any limit that makes sense, so that too deep a message is refused and does not end the session. */
    public static final JsonReader PACKETS = new JsonReader(1000);

    private static final Tally RESERVED = new Tally(LogFactory.getLog(SocketIoFormat.class));

    /** The server's own events, whose data is JSON whatever the service's format is. */
    private static final Set<String> ALWAYS_JSON = Set.of(WsMessage.ERROR, WsMessage.RESUMED, EventNames.CONTEXT);

    private final Format inner;
    private final String namespace;
    private final Formats formats;

    public SocketIoFormat(Format inner, String namespace, Formats formats) {
        this.inner = inner;
        this.namespace = namespace;
        this.formats = formats;
    }

    @Override
    public String name() {
        return inner.name();
    }

    @Override
    public WsMessage decode(Frame frame) {
        Packet packet = frame.parsed() instanceof Packet parsed ? parsed : Packet.parse(frame, PACKETS::read);
        JsonNode id = packet.id() == null ? null : LongNode.valueOf(packet.id());
        formats.reader().checkDepth(packet.data(), id);
        String event = packet.data().get(0).asString();
        JsonNode data = packet.data().path(1);
        if (event.equals(WsMessage.CANCEL)) {
            return WsMessage.of(event, data)
                    .withId(LongNode.valueOf(data.path("id").longValue(-1)));
        }
        WsMessage message = WsMessage.of(event, data);
        // Contexts and tokens may also come as plain objects, as they do from CAP's clients.
        if (!isJson()
                && (!EventNames.isReserved(event)
                        || Stream.of("context", "contexts", "reset", "token").noneMatch(data::has))) {
            WsMessage wrapped = decodeArgument(data, id);
            message = message.withData(wrapped.data()).withAttributes(wrapped.attributes());
            message = wrapped.isUntyped() ? message.untyped() : message;
        }
        return message.withHeaders(
                        packet.data().path(2).isObject() ? packet.data().get(2) : MissingNode.getInstance())
                .withId(id);
    }

    /** The reverse of {@link #wrap}. */
    public static Frame unwrap(JsonNode argument) {
        if (argument.isBinary()) {
            return Frame.binary(argument.binaryValue());
        }
        return Frame.text(argument.isString() ? argument.stringValue() : argument.toString());
    }

    private WsMessage decodeArgument(JsonNode argument, @Nullable JsonNode id) {
        try {
            return inner.decode(unwrap(argument));
        } catch (WsException ex) {
            throw new MalformedFrameException(requireNonNullElse(ex.getMessage(), ""), id, null);
        }
    }

    @Override
    public @Nullable Frame encode(Message message) {
        WsMessage content = message.content();
        String event = content.event();
        JsonNode id = content.id();
        ArrayNode arguments = JsonNodeFactory.instance.arrayNode();
        if (id != null && !event.equals(WsMessage.PROGRESS)) {
            arguments.add(
                    event.equals(WsMessage.ERROR)
                            ? arguments.objectNode().set("error", content.data())
                            : content.data());
            return frame(new Packet(Packet.Type.ACK, namespace, id.longValue(), arguments));
        }
        if (Packet.isReserved(event)) {
            RESERVED.add(
                    1,
                    () -> "Socket.IO reserves the event name '" + event + "', so its clients at " + namespace
                            + " do not get it");
            return null;
        }
        arguments.add(event);
        if (id != null) {
            arguments.add(content.data()).addObject().set("id", id);
        } else if (isJson() || ALWAYS_JSON.contains(event)) {
            arguments.add(content.data().isMissingNode() ? NullNode.getInstance() : content.data());
            if (!content.headers().isEmpty()) {
                arguments.add(content.headers());
            }
        } else {
            Frame wrapped = inner.encode(message);
            if (wrapped == null) {
                return null;
            }
            arguments.add(wrap(wrapped));
        }
        // The official client keeps a last argument that is text as its offset.
        if (content.offset() != null) {
            arguments.add(content.offset());
        }
        return frame(new Packet(Packet.Type.EVENT, namespace, null, arguments));
    }

    /** Makes one argument of a format's frame: bytes, a JSON object, or else text. */
    public static JsonNode wrap(Frame frame) {
        if (frame.kind() == Frame.Kind.BINARY) {
            return BinaryNode.valueOf(frame.bytes());
        }
        try {
            return frame.text().startsWith("{") ? PACKETS.read(frame.bytes()) : StringNode.valueOf(frame.text());
        } catch (MalformedFrameException ex) {
            return StringNode.valueOf(frame.text());
        }
    }

    private Frame frame(Packet packet) {
        return packet.toFrame(JsonMapper.shared()::writeValueAsBytes);
    }

    private boolean isJson() {
        return inner.name().equals(JsonFormat.NAME);
    }
}
