package io.github.wscds.internal.handler;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.wscds.internal.format.JsonReader;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.model.FormatAttribute;
import io.github.wscds.internal.model.Placeholders;
import io.github.wscds.spi.WsMessage;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BinaryNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The fields that a handler reads from a message's data, and the attributes of a format that stand in for them. It
 * reshapes a message so that binding need not know its format.
 */
public final class Fields {

    /** The name of a parameter that takes all of the data. */
    private static final String WHOLE = "";

    private final Map<String, Field> byName = new LinkedHashMap<>();
    private final List<FormatAttribute> fixed;

    /** The other names of each field that has any. */
    private final Map<String, List<String>> aliases = new LinkedHashMap<>();

    private final List<String> bodies = new ArrayList<>();
    private @Nullable String wrapper;

    Fields(List<FormatAttribute> fixed) {
        this.fixed = fixed;
    }

    /** Returns the fields of a type that takes all of the data. */
    public static Fields of(Class<?> type, Payloads payloads, Placeholders placeholders) {
        Fields fields = new Fields(List.of());
        fields.addWhole(type, List.of(), payloads, placeholders, "Type " + type.getName());
        return fields;
    }

    void addWhole(
            Class<?> type,
            List<FormatAttribute> attributes,
            Payloads payloads,
            Placeholders placeholders,
            String place) {
        add(WHOLE, type, attributes);
        if (type.isRecord()) {
            Map<String, String> wireNames = payloads.names().written(type);
            for (RecordComponent component : type.getRecordComponents()) {
                String name = wireNames.getOrDefault(component.getName(), component.getName());
                add(
                        name,
                        component.getType(),
                        FormatAttribute.dynamic(component.getAnnotations(), name, placeholders, place));
            }
        }
    }

    void add(String name, Class<?> type, List<FormatAttribute> attributes) {
        byName.put(name, new Field(type, attributes));
    }

    void addAliases(String name, List<String> names) {
        if (names.size() > 1) {
            aliases.put(name, names);
        }
    }

    /** Lets the object that takes all of the data come inside a field too. */
    void allowWrapper(String field) {
        wrapper = field;
    }

    /** Has a field take all of the data if the client has not sent that field. Of several such fields, none does. */
    void addBody(String name) {
        bodies.add(name);
    }

    public Set<String> names() {
        return aliases.isEmpty()
                ? Collections.unmodifiableSet(byName.keySet())
                : Stream.concat(
                                byName.keySet().stream(),
                                aliases.values().stream().flatMap(List::stream))
                        .collect(Collectors.toSet());
    }

    /** Returns the attributes that the handler's own annotations fix. */
    public List<FormatAttribute> fixed() {
        return fixed;
    }

    public WsMessage reshape(WsMessage message, String format, JsonReader reader) {
        if (aliases.isEmpty() && wrapper == null && bodies.size() != 1) {
            return withAttributes(message, format, reader);
        }
        // Once more afterwards, because converting text or taking an attribute changes the value under one name only.
        return wrap(unify(withAttributes(unify(unwrap(message)), format, reader)));
    }

    /**
     * Makes a value the same under each name that it has in the data, its parameter's among them. An interceptor or a
     * contract that checks one name would otherwise be passed by under another.
     */
    private WsMessage unify(WsMessage message) {
        if (!(message.data() instanceof ObjectNode sent)) {
            return message;
        }
        ObjectNode data = sent.objectNode().setAll(sent);

        aliases.forEach((name, names) -> Stream.concat(Stream.of(name), names.stream())
                .filter(data::has)
                .findFirst()
                .map(data::get)
                .ifPresent(value -> {
                    data.set(name, value);
                    names.stream().filter(data::has).forEach(other -> data.set(other, value));
                }));
        return message.withData(data);
    }

    private WsMessage wrap(WsMessage message) {
        return bodies.size() == 1 && message.data() instanceof ObjectNode sent && !sent.has(bodies.get(0))
                ? message.withData(sent.objectNode().setAll(sent).set(bodies.get(0), sent))
                : message;
    }

    private WsMessage unwrap(WsMessage message) {
        return wrapper != null
                        && message.data() instanceof ObjectNode sent
                        && sent.get(wrapper) instanceof ObjectNode wrapped
                ? message.withData(sent.objectNode().setAll(sent).setAll(wrapped))
                : message;
    }

    private WsMessage withAttributes(WsMessage message, String format, JsonReader reader) {
        if (message.attributes().isMissingNode() && !message.isUntyped()) {
            return message;
        }
        JsonNode data = message.data();
        ObjectNode changed = JsonNodeFactory.instance.objectNode();
        data.forEachEntry(changed::set);
        for (Map.Entry<String, Field> field : byName.entrySet()) {
            String name = field.getKey();
            JsonNode value = attribute(field.getValue(), message, format);
            if (name.equals(WHOLE) && !value.isMissingNode()) {
                return message.withData(convert(value, field.getValue().type(), message, reader));
            }
            value = value.isMissingNode() ? data.path(name) : value;
            if (!value.isMissingNode()) {
                changed.set(name, convert(value, field.getValue().type(), message, reader));
            }
        }
        if (!changed.isEmpty() || data.isObject()) {
            return message.withData(changed);
        }
        Class<?> lone = byName.containsKey(WHOLE) || byName.size() == 1
                ? byName.values().iterator().next().type()
                : String.class;
        return message.withData(convert(data, lone, message, reader));
    }

    private JsonNode attribute(Field field, WsMessage message, String format) {
        for (FormatAttribute attribute : field.attributes()) {
            if (attribute.format().equals(format)) {
                return fixed.stream()
                        .filter(other ->
                                other.format().equals(format) && other.name().equals(attribute.name()))
                        .findFirst()
                        .map(FormatAttribute::fixed)
                        .orElseGet(() -> message.attributes().path(attribute.name()));
            }
        }
        return MissingNode.getInstance();
    }

    /** In text, a structure is its JSON. A list may also be what JavaScript makes of an array: its elements with commas. */
    private static JsonNode convert(JsonNode value, Class<?> type, WsMessage message, JsonReader reader) {
        if (!message.isUntyped() || !value.isString() || BeanUtils.isSimpleValueType(type) || type == Optional.class) {
            return value;
        }
        String text = value.stringValue();
        if (type == byte[].class) {
            boolean body = value.equals(message.attributes().get("body"));
            return body ? BinaryNode.valueOf(text.getBytes(UTF_8)) : value;
        }
        if (text.startsWith("[") || text.startsWith("{")) {
            return reader.read(text.getBytes(UTF_8));
        }
        if (!type.isArray() && !Collection.class.isAssignableFrom(type)) {
            return value;
        }
        ArrayNode elements = JsonNodeFactory.instance.arrayNode();
        List.of(StringUtils.commaDelimitedListToStringArray(text)).forEach(elements::add);
        return elements;
    }

    private record Field(Class<?> type, List<FormatAttribute> attributes) {}
}
