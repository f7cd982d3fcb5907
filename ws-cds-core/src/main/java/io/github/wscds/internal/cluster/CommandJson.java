package io.github.wscds.internal.cluster;

import io.github.wscds.Audience;
import io.github.wscds.Operator;
import io.github.wscds.internal.delivery.Address;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Selector;
import io.github.wscds.internal.format.JsonReader;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.transport.Binaries;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.spi.WsMessage;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.springframework.util.Assert;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BinaryNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Writes commands as JSON, and reads them back. This is a stored format, described in {@code docs/redis.md}: a field may
 * be added only if a node that ignores it does no harm, and anything else needs a new version.
 */
public final class CommandJson {

    /** Deeper than Jackson writes by default, so that whatever one node can send another can read. */
    private static final int MAX_DEPTH = 1000;

    static final JsonReader READER = new JsonReader(MAX_DEPTH);

    private CommandJson() {}

    /** Writes an envelope without its version, node and sequence number. */
    public static byte[] write(Command command) {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        if (command.action() instanceof Command.Send send) {
            write(send.message(), root.putObject("send"));
        } else if (command.action() instanceof Command.Enter enter) {
            enter.contexts().forEach(root.putArray("enter")::add);
        } else if (command.action() instanceof Command.Exit exit) {
            exit.contexts().forEach(root.putArray("exit")::add);
        } else if (command.action() instanceof Command.Disconnect disconnect) {
            root.putObject("disconnect")
                    .put("code", disconnect.closing().code())
                    .put("reason", disconnect.closing().reason());
        }
        root.put("tenant", command.address().tenant());
        write(command.selector().include(), root.putObject("include"));
        write(command.selector().exclude(), root.putObject("exclude"));
        root.put("sender", Objects.toString(command.selector().sender(), null));
        command.trace()
                .forEach((name, value) -> root.withObjectProperty("trace").put(name, value));
        // Not the application's mapper: one that leaves out empty arrays would turn "nobody" into "everyone".
        return JsonMapper.shared().writeValueAsBytes(root);
    }

    public static Command read(String path, byte[] command) {
        return read(path, READER.read(command));
    }

    static Command read(String path, JsonNode root) {
        String sender = root.required("sender").stringValue();
        Selector selector = new Selector(
                filter(root.required("include")),
                filter(root.required("exclude")),
                sender == null ? null : UUID.fromString(sender));
        Map<String, String> trace = new HashMap<>();
        root.path("trace").forEachEntry((name, value) -> trace.put(name, value.asString("")));
        return new Command(new Address(path, root.required("tenant").stringValue()), selector, action(root), trace);
    }

    private static void write(Selector.Filter filter, ObjectNode target) {
        target.put("operator", filter.operator().name());
        ObjectNode layers = target.putObject("layers");
        filter.layers().forEach((layer, values) -> values.forEach(layers.putArray(layer.name())::add));
    }

    private static Selector.Filter filter(JsonNode source) {
        Assert.isTrue(source.path("layers").isObject(), "A filter has no layers");
        Map<Audience.Layer, Set<String>> layers = new EnumMap<>(Audience.Layer.class);
        source.get("layers").forEachEntry((layer, values) -> layers.put(Audience.Layer.valueOf(layer), texts(values)));
        return new Selector.Filter(layers, Operator.valueOf(text(source.required("operator"))));
    }

    private static Command.Action action(JsonNode root) {
        if (root.has("send")) {
            return new Command.Send(message(root.get("send")));
        }
        if (root.has("enter")) {
            return new Command.Enter(texts(root.get("enter")));
        }
        if (root.has("exit")) {
            return new Command.Exit(texts(root.get("exit")));
        }
        Assert.isTrue(root.has("disconnect"), "It holds no command that this node knows");
        JsonNode closing = root.get("disconnect");
        return new Command.Disconnect(
                Closing.of(closing.required("code").intValue(), text(closing.required("reason"))));
    }

    private static Set<String> texts(JsonNode array) {
        Assert.isTrue(array.isArray(), "A list of values is not an array");
        return array.valueStream().map(CommandJson::text).collect(Collectors.toSet());
    }

    static String text(JsonNode value) {
        Assert.isTrue(value.isString(), "A value is not a string");
        return value.stringValue();
    }

    private static void write(Message message, ObjectNode target) {
        WsMessage content = message.content();
        target.put("event", content.event()).put("uid", message.uid().toString());
        if (!content.data().isMissingNode()) {
            target.set("data", content.data());
            ArrayNode binary = target.arrayNode();
            Binaries.find(content.data(), pointer -> binary.add(pointer.toString()));
            putUnlessEmpty(target, "binary", binary);
        }
        putUnlessEmpty(target, "headers", content.headers());
        putUnlessEmpty(target, "mappings", message.mappings());
        if (message.format() != null) {
            target.put("format", message.format());
        }
    }

    private static void putUnlessEmpty(ObjectNode target, String name, JsonNode value) {
        if (!value.isEmpty()) {
            target.set(name, value);
        }
    }

    private static Message message(JsonNode source) {
        Assert.isTrue(source.path("event").isString(), "The event has no name");
        JsonNode data = source.path("data");
        for (JsonNode text : source.path("binary")) {
            JsonPointer pointer = JsonPointer.compile(text.stringValue());
            data = Binaries.replace(
                    data, pointer, BinaryNode.valueOf(data.at(pointer).binaryValue()));
        }
        return new Message(
                WsMessage.of(source.get("event").stringValue(), data).withHeaders(source.path("headers")),
                source.path("mappings"),
                source.path("format").stringValue(null),
                source.has("uid") ? UUID.fromString(source.get("uid").stringValue()) : Message.nextUid());
    }
}
