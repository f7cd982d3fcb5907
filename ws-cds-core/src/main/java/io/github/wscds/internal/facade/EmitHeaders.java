package io.github.wscds.internal.facade;

import io.github.wscds.Audience;
import io.github.wscds.Operator;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.model.FilterValues;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Reads CAP's emit headers, in all their spellings, into an audience and the headers that go to the format. */
public final class EmitHeaders {

    private static final Pattern HTTP_STYLE = Pattern.compile("x-(?:ws|websocket)-(.+)", Pattern.CASE_INSENSITIVE);
    private static final Pattern FILTER = Pattern.compile(
            "(?:ws)?(currentUser|user|role|context|identifier)s?\\.?(include|exclude)?", Pattern.CASE_INSENSITIVE);
    private static final Pattern OPERATOR = Pattern.compile(
            "(?:ws)?(?:operator\\.?(include|exclude)?|(include|exclude)Operator)", Pattern.CASE_INSENSITIVE);
    private static final Pattern DASH = Pattern.compile("[-_]([a-z])");
    private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d{0,14})(\\.\\d{1,15})?");

    public static final Parsed NONE = new Parsed(Audience.everyone(), MissingNode.getInstance());

    private final FilterValues values;
    private final Payloads payloads;
    private final Set<String> formats;

    public EmitHeaders(FilterValues values, Payloads payloads, Set<String> formats) {
        this.values = values;
        this.payloads = payloads;
        this.formats = formats;
    }

    Parsed parse(Map<String, ?> headers) {
        if (headers.isEmpty()) {
            return NONE;
        }
        ObjectNode wire = JsonNodeFactory.instance.objectNode();
        for (String section : List.of("websocket", "ws")) {
            if (payloads.toTree(headers.get(section)) instanceof ObjectNode entries) {
                wire.setAll(entries);
            }
        }
        Audience audience = Audience.everyone();
        for (Map.Entry<String, ?> header : headers.entrySet()) {
            Matcher http = HTTP_STYLE.matcher(header.getKey());
            String name = header.getKey();
            if (http.matches()) {
                name = http.group(1).toLowerCase(Locale.ROOT);
                addFormatHeader(name, header.getValue(), wire);
                name = camelCase(name);
            }
            audience = addFilter(audience, name, header.getValue());
        }
        return new Parsed(audience, wire);
    }

    private Audience addFilter(Audience audience, String name, @Nullable Object value) {
        Matcher filter = FILTER.matcher(name);
        Matcher operator = OPERATOR.matcher(name);
        boolean isFilter = filter.matches();
        if (!isFilter && !operator.matches()) {
            return audience;
        }
        String side = isFilter ? filter.group(2) : operator.group(operator.group(1) != null ? 1 : 2);
        if (side == null && value instanceof Map<?, ?> sides) {
            return addSides(audience, name, sides);
        }
        boolean excludes = "exclude".equalsIgnoreCase(side);
        if (!isFilter) {
            return side == null ? audience : addOperator(audience, name, value, excludes);
        }
        Audience named;
        if (!filter.group(1).equalsIgnoreCase("currentUser")) {
            named = Audience.of(Audience.Layer.valueOf(filter.group(1).toUpperCase(Locale.ROOT)), values.texts(value));
        } else if (values.isSet(value)) {
            named = Audience.currentUser();
        } else {
            return audience;
        }
        return excludes ? audience.except(named) : audience.with(named);
    }

    private Audience addSides(Audience audience, String name, Map<?, ?> sides) {
        Audience merged = audience;
        for (Map.Entry<?, ?> side : sides.entrySet()) {
            // Skipping a misspelled key would send the event to everyone.
            Assert.isTrue(
                    "include".equals(side.getKey()) || "exclude".equals(side.getKey()),
                    () -> "The header '" + name + "' takes 'include' and 'exclude', not '" + side.getKey() + "'");
            merged = addFilter(merged, name + "." + side.getKey(), side.getValue());
        }
        return merged;
    }

    private Audience addOperator(Audience audience, String name, @Nullable Object value, boolean excludes) {
        String text = String.join(",", values.texts(value)).toUpperCase(Locale.ROOT);
        Assert.isTrue(text.equals("AND") || text.equals("OR"), () -> "The header '" + name + "' must be 'and' or 'or'");
        return excludes
                ? audience.excludeOperator(Operator.valueOf(text))
                : audience.includeOperator(Operator.valueOf(text));
    }

    /** {@code x-ws-<format>-<name>} is the header {@code ws.<format>.<name>}. */
    private void addFormatHeader(String name, @Nullable Object value, ObjectNode wire) {
        for (String format : formats) {
            if (name.startsWith(format + "-")) {
                String key = name.substring(format.length() + 1);
                JsonNode typed = typed(String.join(",", values.texts(value)));
                wire.withObjectProperty(format).set(key, typed).set(camelCase(key), typed);
            }
        }
    }

    private static String camelCase(String dashed) {
        return DASH.matcher(dashed).replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
    }

    private static JsonNode typed(String text) {
        if (text.equals("true") || text.equals("false")) {
            return BooleanNode.valueOf(Boolean.parseBoolean(text));
        }
        if (!NUMBER.matcher(text).matches()) {
            return StringNode.valueOf(text);
        }
        return text.contains(".") ? DecimalNode.valueOf(new BigDecimal(text)) : LongNode.valueOf(Long.parseLong(text));
    }

    /** What headers say about the audience, and those that go to the format. */
    public record Parsed(Audience audience, JsonNode wire) {

        Parsed with(Parsed later) {
            ObjectNode merged = JsonNodeFactory.instance.objectNode();
            wire.forEachEntry(merged::set);
            later.wire.forEachEntry(merged::set);
            return new Parsed(audience.with(later.audience), merged);
        }
    }
}
