package io.github.wscds.internal.contract;

import java.util.List;
import java.util.Locale;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Keeps secrets out of diagnostics. */
public final class Redaction {

    private static final List<String> SECRET = List.of("authorization", "token", "password");

    private Redaction() {}

    /** Returns a copy without the value of any field that has one of the secret words in its name. */
    public static JsonNode of(JsonNode data) {
        if (data.isArray()) {
            return JsonNodeFactory.instance
                    .arrayNode()
                    .addAll(data.valueStream().map(Redaction::of).toList());
        }
        ObjectNode copy = JsonNodeFactory.instance.objectNode();
        data.forEachEntry((name, value) -> copy.set(
                name,
                SECRET.stream().anyMatch(name.toLowerCase(Locale.ROOT)::contains)
                        ? StringNode.valueOf("[redacted]")
                        : of(value)));
        return data.isObject() ? copy : data;
    }
}
