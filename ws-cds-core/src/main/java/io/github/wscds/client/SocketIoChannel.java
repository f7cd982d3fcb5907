package io.github.wscds.client;

import io.github.wscds.internal.client.ClientCodec;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.format.SocketIoFormat;
import io.github.wscds.spi.WsMessage;
import io.socket.client.Ack;
import io.socket.client.IO;
import io.socket.client.Socket;
import java.net.URI;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.json.JSONArray;
import org.json.JSONException;
import org.json.JSONObject;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/** A channel on the official Java client of Socket.IO, whose own reconnecting is switched off. */
final class SocketIoChannel implements Channel {

    private static final Log logger = LogFactory.getLog(SocketIoChannel.class);

    private final Socket socket;
    private final ClientCodec codec;
    private final Events events;

    private SocketIoChannel(Socket socket, ClientCodec codec, Events events) {
        this.socket = socket;
        this.codec = codec;
        this.events = events;
    }

    static Channel open(URI url, Map<String, String> headers, ClientCodec codec, Events events) {
        Map<String, List<String>> extra = new HashMap<>();
        headers.forEach((name, value) -> extra.put(name, List.of(value)));
        // WebSocket alone needs no sticky sessions.
        IO.Options options = IO.Options.builder()
                .setForceNew(true)
                .setReconnection(false)
                .setTransports(new String[] {"websocket"})
                .setExtraHeaders(extra)
                .build();
        options.webSocketFactory = SocketIoListener.factory(events);
        Socket socket = IO.socket(URI.create(url.toString().replaceFirst("^ws", "http")), options);
        SocketIoChannel channel = new SocketIoChannel(socket, codec, events);
        socket.on(Socket.EVENT_CONNECT, arguments -> events.opened());
        socket.on(Socket.EVENT_CONNECT_ERROR, arguments -> {
            if (arguments[0] instanceof JSONObject refusal) {
                events.refused(status(toTree(refusal)));
            }
            events.ended(Arrays.toString(arguments), false);
        });
        socket.on(
                Socket.EVENT_DISCONNECT,
                arguments -> events.ended(Arrays.toString(arguments), "io server disconnect".equals(arguments[0])));
        socket.onAnyIncoming(channel::receive);
        socket.connect();
        return channel;
    }

    private static int status(JsonNode refusal) {
        return refusal.at("/data/code")
                .intValue(refusal.path("message").asString("").equals("Invalid namespace") ? 404 : 0);
    }

    private void receive(Object... arguments) {
        try {
            String event = String.valueOf(arguments[0]);
            JsonNode data = arguments.length > 1 ? toTree(arguments[1]) : MissingNode.getInstance();
            JsonNode headers = arguments.length > 2 ? toTree(arguments[2]) : MissingNode.getInstance();
            boolean plain = codec.isJson()
                    || event.equals(WsMessage.ERROR)
                    || event.equals(WsMessage.PROGRESS)
                    || event.equals(WsMessage.RESUMED);
            String offset =
                    arguments.length > 2 && arguments[arguments.length - 1] instanceof String last ? last : null;
            events.received(
                    plain
                            ? WsMessage.of(event, data)
                                    .withHeaders(headers.isObject() ? headers : MissingNode.getInstance())
                                    .withOffset(offset)
                            : ClientCodec.rename(codec.decode(SocketIoFormat.unwrap(data)), event));
        } catch (RuntimeException ex) {
            logger.warn("Skipped an event from " + codec.path() + " that is not in the client's format", ex);
        }
    }

    @Override
    public CompletableFuture<Void> send(Message message) {
        WsMessage content = message.content();
        Message unanswered = Message.of(content.withId(null), message.mappings(), null);
        JsonNode data = codec.isJson() ? content.data() : SocketIoFormat.wrap(codec.encode(unanswered));
        Ack ack = content.id() == null
                ? null
                : answer -> {
                    JsonNode result = answer.length > 0 ? toTree(answer[0]) : NullNode.getInstance();
                    boolean failed = result.size() == 1 && result.path("error").has("message");
                    events.received((failed
                                    ? WsMessage.of(WsMessage.ERROR, result.get("error"))
                                    : WsMessage.of(WsMessage.RESULT, result))
                            .withId(content.id()));
                };
        socket.emit(content.event(), new Object[] {fromTree(data), fromTree(content.headers())}, ack);
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public void close() {
        socket.close();
    }

    private static JsonNode toTree(@Nullable Object value) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        if (value instanceof JSONObject object) {
            ObjectNode fields = nodes.objectNode();
            ((Iterator<?>) object.keys())
                    .forEachRemaining(key -> fields.set(key.toString(), toTree(object.opt(key.toString()))));
            return fields;
        }
        if (value instanceof JSONArray array) {
            return nodes.arrayNode()
                    .addAll(IntStream.range(0, array.length())
                            .mapToObj(i -> toTree(array.opt(i)))
                            .toList());
        }
        if (value instanceof byte[] bytes) {
            return nodes.binaryNode(bytes);
        }
        return value == null || JSONObject.NULL.equals(value)
                ? nodes.nullNode()
                : JsonMapper.shared().valueToTree(value);
    }

    private static Object fromTree(JsonNode node) {
        if (node.isObject()) {
            JSONObject object = new JSONObject();
            try {
                for (Map.Entry<String, JsonNode> field : node.properties()) {
                    object.put(field.getKey(), fromTree(field.getValue()));
                }
            } catch (JSONException ex) {
                throw new IllegalArgumentException("A number cannot be written as JSON", ex);
            }
            return object;
        }
        if (node.isArray()) {
            JSONArray array = new JSONArray();
            node.forEach(element -> array.put(fromTree(element)));
            return array;
        }
        return switch (node.getNodeType()) {
            case BINARY -> node.binaryValue();
            case BOOLEAN -> node.booleanValue();
            case NUMBER -> node.numberValue();
            case STRING -> node.stringValue();
            default -> JSONObject.NULL;
        };
    }
}
