package io.github.wscds.internal.transport.socketio;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.wscds.WsException;
import io.github.wscds.internal.transport.Binaries;
import io.github.wscds.internal.transport.Frame;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BinaryNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A Socket.IO packet. Bytes are binary nodes in its data, and attachments on the wire.
 *
 * @param id the id of an acknowledgement, or null
 * @param data the payload, or a missing node
 */
public record Packet(Type type, String namespace, @Nullable Long id, JsonNode data) {

    /** Clients drop the connection at one more. */
    static final int MAX_ATTACHMENTS = 10;

    /** A client treats these as a parse error. */
    private static final Set<String> RESERVED =
            Set.of("connect", "connect_error", "disconnect", "disconnecting", "newListener", "removeListener");

    private static final int BINARY_OFFSET = 3;
    private static final int MAX_DIGITS = 15;

    public static boolean isReserved(String event) {
        return RESERVED.contains(event);
    }

    /** Writes the packet as an Engine.IO message. Bytes beyond the last allowed attachment stay in place as Base64. */
    public Frame toFrame(Function<JsonNode, byte[]> json) {
        List<JsonPointer> binaries = new ArrayList<>();
        Binaries.find(data, binaries::add);
        JsonNode payload = binaries.isEmpty() ? data : data.deepCopy();
        List<Frame> attachments = new ArrayList<>();
        for (JsonPointer pointer : binaries.subList(0, Math.min(binaries.size(), MAX_ATTACHMENTS))) {
            Binaries.replace(
                    payload,
                    pointer,
                    JsonNodeFactory.instance
                            .objectNode()
                            .put("_placeholder", true)
                            .put("num", attachments.size()));
            attachments.add(Frame.binary(data.at(pointer).binaryValue()));
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        String kind = attachments.isEmpty()
                ? Integer.toString(type.code)
                : (type.code + BINARY_OFFSET) + "" + attachments.size() + "-";
        out.writeBytes(("4" + kind + (namespace.equals("/") ? "" : namespace + ",") + Objects.toString(id, ""))
                .getBytes(UTF_8));
        if (!payload.isMissingNode()) {
            out.writeBytes(json.apply(payload));
        }
        return Frame.text(out.toByteArray()).withAttachments(attachments);
    }

    /**
     * Returns how many binary messages have to follow a text message.
     *
     * @throws IllegalArgumentException if that number is malformed or not allowed
     */
    static int attachmentsOf(Frame frame) {
        byte[] text = frame.bytes();
        if (text.length < 2 || (text[1] != '5' && text[1] != '6')) {
            return 0;
        }
        int end = skipDigits(text, 2);
        Assert.isTrue(end > 2 && end < text.length && text[end] == '-', "The attachment count is malformed");
        long count = number(text, 2, end);
        Assert.isTrue(count >= 1 && count <= MAX_ATTACHMENTS, "The attachment count is out of range");
        return (int) count;
    }

    /**
     * Reads what a client has sent, with its attachments.
     *
     * @throws IllegalArgumentException if it breaks the protocol
     */
    public static Packet parse(Frame frame, Function<byte[], JsonNode> json) {
        byte[] text = frame.bytes();
        Type type = Type.of(text.length < 2 ? 0 : text[1]);
        int at = attachmentsOf(frame) > 0 ? skipDigits(text, 2) + 1 : 2;
        String namespace = "/";
        if (at < text.length && text[at] == '/') {
            int start = at;
            while (at < text.length && text[at] != ',') {
                at++;
            }
            namespace = new String(text, start, at - start, UTF_8);
            at = Math.min(at + 1, text.length);
        }
        int end = skipDigits(text, at);
        Long id = end > at ? number(text, at, end) : null;
        JsonNode data;
        try {
            data = end == text.length
                    ? MissingNode.getInstance()
                    : json.apply(Arrays.copyOfRange(text, end, text.length));
        } catch (WsException ex) {
            throw new IllegalArgumentException(ex.getMessage(), ex);
        }
        Assert.isTrue(type.takes(data), "The payload does not fit the packet's type");
        return new Packet(
                type,
                namespace,
                id,
                frame.attachments().isEmpty() ? data : attach(data, frame.attachments(), new BitSet()));
    }

    private static JsonNode attach(JsonNode node, List<Frame> attachments, BitSet used) {
        if (node.path("_placeholder").booleanValue(false)) {
            int index = node.path("num").intValue(-1);
            // Using one twice would let a small message stand for a huge one.
            Assert.isTrue(
                    index >= 0 && index < attachments.size() && !used.get(index),
                    "A placeholder has no attachment of its own");
            used.set(index);
            return BinaryNode.valueOf(attachments.get(index).bytes());
        }
        if (node instanceof ObjectNode object) {
            object.properties().forEach(field -> field.setValue(attach(field.getValue(), attachments, used)));
        }
        for (int i = 0; node.isArray() && i < node.size(); i++) {
            ((ArrayNode) node).set(i, attach(node.get(i), attachments, used));
        }
        return node;
    }

    private static int skipDigits(byte[] text, int from) {
        int at = from;
        while (at < text.length && text[at] >= '0' && text[at] <= '9') {
            at++;
        }
        return at;
    }

    private static long number(byte[] text, int from, int to) {
        Assert.isTrue(to - from <= MAX_DIGITS, "A number is too long");
        return Long.parseLong(new String(text, from, to - from, UTF_8));
    }

    /** The kinds of packet. The binary ones are an event or an acknowledgement with attachments. */
    public enum Type {
        CONNECT(0),
        DISCONNECT(1),
        EVENT(2),
        ACK(3),
        CONNECT_ERROR(4);

        private final int code;

        Type(int code) {
            this.code = code;
        }

        private static Type of(int digit) {
            return switch (digit) {
                case '0' -> CONNECT;
                case '1' -> DISCONNECT;
                case '2', '5' -> EVENT;
                case '3', '6' -> ACK;
                default -> throw new IllegalArgumentException("A client cannot send this type of packet");
            };
        }

        private boolean takes(JsonNode data) {
            return switch (this) {
                case CONNECT, CONNECT_ERROR -> data.isMissingNode() || data.isObject();
                case DISCONNECT -> data.isMissingNode();
                case EVENT ->
                    data.isArray()
                            && (data.path(0).isNumber()
                                    || (data.path(0).isString()
                                            && !isReserved(data.get(0).stringValue())));
                case ACK -> data.isArray();
            };
        }
    }
}
