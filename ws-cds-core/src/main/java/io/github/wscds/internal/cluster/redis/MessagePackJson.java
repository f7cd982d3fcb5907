package io.github.wscds.internal.cluster.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;
import java.util.Map;
import org.msgpack.core.ExtensionTypeHeader;
import org.msgpack.core.MessageBufferPacker;
import org.msgpack.core.MessagePack;
import org.msgpack.core.MessageUnpacker;
import org.springframework.util.Assert;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BinaryNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Converts between JSON trees and MessagePack as Node's {@code notepack.io} writes it. */
final class MessagePackJson {

    private static final int MAX_DEPTH = 500;

    private MessagePackJson() {}

    static byte[] write(JsonNode tree) {
        try (MessageBufferPacker out = MessagePack.newDefaultBufferPacker()) {
            write(tree, out);
            return out.toByteArray();
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    private static void write(JsonNode node, MessageBufferPacker out) throws IOException {
        if (node.isObject()) {
            out.packMapHeader(node.size());
            for (Map.Entry<String, JsonNode> field : node.properties()) {
                out.packString(field.getKey());
                write(field.getValue(), out);
            }
        } else if (node.isArray()) {
            out.packArrayHeader(node.size());
            for (JsonNode element : node) {
                write(element, out);
            }
        } else if (node.isBinary()) {
            out.packBinaryHeader(node.binaryValue().length).writePayload(node.binaryValue());
        } else if (node.isIntegralNumber() && node.canConvertToLong()) {
            out.packLong(node.longValue());
        } else if (node.isNumber()) {
            out.packDouble(Double.parseDouble(node.asString()));
        } else if (node.isBoolean()) {
            out.packBoolean(node.booleanValue());
        } else if (node.isNull() || node.isMissingNode()) {
            out.packNil();
        } else {
            out.packString(node.asString());
        }
    }

    static JsonNode read(byte[] bytes) throws IOException {
        try (MessageUnpacker in = MessagePack.newDefaultUnpacker(bytes)) {
            return read(in, bytes.length, MAX_DEPTH);
        }
    }

    private static JsonNode read(MessageUnpacker in, int total, int levels) throws IOException {
        Assert.isTrue(levels > 0, "It is nested too deeply");
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        return switch (in.getNextFormat().getValueType()) {
            case NIL -> {
                in.unpackNil();
                yield nodes.nullNode();
            }
            case BOOLEAN -> nodes.booleanNode(in.unpackBoolean());
            case INTEGER -> nodes.numberNode(in.unpackBigInteger());
            case FLOAT -> nodes.numberNode(in.unpackDouble());
            case STRING -> nodes.stringNode(new String(payload(in, in.unpackRawStringHeader(), total), UTF_8));
            case BINARY -> nodes.binaryNode(payload(in, in.unpackBinaryHeader(), total));
            case EXTENSION -> extension(in, total);
            case ARRAY -> {
                ArrayNode array = nodes.arrayNode();
                for (int left = in.unpackArrayHeader(); left > 0; left--) {
                    array.add(read(in, total, levels - 1));
                }
                yield array;
            }
            case MAP -> {
                ObjectNode object = nodes.objectNode();
                for (int left = in.unpackMapHeader(); left > 0; left--) {
                    object.set(read(in, total, levels - 1).asString(), read(in, total, levels - 1));
                }
                yield object;
            }
        };
    }

    /** A date becomes the text that JSON would have made of it. Type 0 is the older way to write undefined, a date or bytes. */
    private static JsonNode extension(MessageUnpacker in, int total) throws IOException {
        ExtensionTypeHeader header = in.unpackExtensionTypeHeader();
        if (header.isTimestampType()) {
            return date(in.unpackTimestamp(header));
        }
        byte[] bytes = payload(in, header.getLength(), total);
        return switch (bytes.length) {
            case 1 -> NullNode.getInstance();
            case Long.BYTES -> date(Instant.ofEpochMilli(ByteBuffer.wrap(bytes).getLong()));
            default -> BinaryNode.valueOf(bytes);
        };
    }

    private static JsonNode date(Instant instant) {
        return StringNode.valueOf(new DateTimeFormatterBuilder()
                .appendInstant(3)
                .toFormatter(Locale.ROOT)
                .format(instant));
    }

    /** A damaged length must not decide how much is allocated. */
    private static byte[] payload(MessageUnpacker in, int length, int total) throws IOException {
        Assert.isTrue(length <= total, "A length is beyond its end");
        return in.readPayload(length);
    }
}
