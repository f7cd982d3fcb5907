package io.github.wscds.internal.contract;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.internal.format.JsonFormat;
import io.github.wscds.spi.WsMessage;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.springframework.web.util.UriComponents;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Writes contracts as an AsyncAPI 3 document. */
public final class AsyncApi {

    private final ObjectNode root = JsonNodeFactory.instance.objectNode();
    private final Set<String> keys = new HashSet<>();

    private AsyncApi() {}

    /**
     * Returns the document.
     *
     * @param server where the paths of the services begin
     */
    public static JsonNode of(String title, String version, UriComponents server, List<Contract> contracts) {
        AsyncApi api = new AsyncApi();
        api.root.put("asyncapi", "3.0.0").putObject("info").put("title", title).put("version", version);
        api.root
                .putObject("servers")
                .putObject("default")
                .put("host", server.getHost() + (server.getPort() < 0 ? "" : ":" + server.getPort()))
                .put("protocol", "https".equals(server.getScheme()) ? "wss" : "ws")
                .put("pathname", requireNonNullElse(server.getPath(), ""));
        api.root.putObject("channels");
        contracts.forEach(api::add);
        return api.root;
    }

    private void add(Contract contract) {
        String name = key(contract.service().path().substring(1));
        ObjectNode channel = root.withObjectProperty("channels")
                .putObject(name)
                .put("address", contract.service().path())
                .put("x-ws-format", contract.service().format());
        ArrayNode listed = channel.putArray("x-ws-messages");
        contract.received().forEach((event, schema) -> {
            ObjectNode operation = operation(
                    name,
                    "receive",
                    event,
                    message(
                            name,
                            event,
                            schema,
                            listed.addObject().put("type", event).put("direction", "outgoing")));
            MessageSchema result = contract.results().get(event);
            if (result != null) {
                ObjectNode reply = operation.putObject("reply");
                reply.set("channel", ref("#/channels/" + name));
                reply.putArray("messages").add(message(name, WsMessage.RESULT, result, root.objectNode()));
            }
        });
        contract.sent()
                .forEach((event, schema) -> operation(
                        name,
                        "send",
                        event,
                        message(
                                name,
                                event,
                                schema,
                                listed.addObject().put("type", event).put("direction", "incoming"))));
        Contract.Rules rules = contract.rules();
        channel.put("x-ws-initial", rules.initial());
        ArrayNode transitions = channel.putArray("x-ws-transitions");
        for (Transition transition : rules.transitions()) {
            ObjectNode step = transitions
                    .addObject()
                    .put("from", transition.from())
                    .put("to", transition.to())
                    .put("trigger", transition.on());
            if (transition.guard() != null) {
                step.put("guard", transition.guard().toString());
            }
        }
        addAll(channel.putArray("x-requires"), rules.preconditions());
        addAll(channel.putArray("x-ensures"), rules.postconditions());
        addAll(channel.putArray("x-invariants"), rules.invariants());
    }

    private static void addAll(ArrayNode list, List<Formula> formulas) {
        formulas.forEach(formula -> list.add(formula.toString()));
    }

    private ObjectNode operation(String channel, String action, String event, JsonNode message) {
        ObjectNode operation = root.withObjectProperty("operations")
                .putObject(key(channel + "." + action + "." + event))
                .put("action", action);
        operation.set("channel", ref("#/channels/" + channel));
        operation.putArray("messages").add(message);
        return operation;
    }

    /** Adds a message, and returns the reference to it. In JSON its payload is the whole frame, and otherwise the data. */
    private JsonNode message(String channel, String event, MessageSchema schema, ObjectNode listing) {
        String name = key(channel + "." + event);
        String pointer = "#/components/schemas/" + name;
        JsonNode moved = schema.json().deepCopy();
        Schemas.rebase(moved, pointer);
        root.withObject("/components/schemas").set(name, moved);
        listing.set("schema", ref(pointer));
        ObjectNode owner = root.withObjectProperty("channels").withObjectProperty(channel);
        ObjectNode payload = ref(pointer);
        if (owner.path("x-ws-format").asString().equals(JsonFormat.NAME)) {
            payload = root.objectNode().put("type", "object");
            payload.putArray("required").add("event");
            ObjectNode fields = payload.putObject("properties");
            fields.putObject("event").put("const", event);
            fields.putObject("id").putArray("type").add("string").add("integer");
            fields.set("data", ref(pointer));
        }
        owner.withObjectProperty("messages").putObject(name).put("name", event).set("payload", payload);
        return ref("#/channels/" + channel + "/messages/" + name);
    }

    private ObjectNode ref(String pointer) {
        return root.objectNode().put("$ref", pointer);
    }

    /** Returns an unused key of the characters that AsyncAPI allows. */
    private String key(String wanted) {
        String plain = wanted.replaceAll("[^\\w.-]", "_");
        String key = plain;
        for (int n = 2; !keys.add(key); n++) {
            key = plain + n;
        }
        return key;
    }
}
