package io.github.wscds.internal.format;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/** What CloudEvents 1.0 allows as an attribute. */
public final class CloudEventsRules {

    private static final Pattern NAME = Pattern.compile("[a-z0-9]+");
    private static final Set<String> CORE =
            Set.of("specversion", "id", "source", "type", "subject", "time", "datacontenttype", "dataschema");

    private CloudEventsRules() {}

    /** Returns what is wrong with a name, or null. */
    public static @Nullable String checkName(String name) {
        return NAME.matcher(name).matches() && !name.equals("data")
                ? null
                : "is not an attribute name, which has only lower-case letters and digits";
    }

    /** Returns what is wrong with an attribute, or null. */
    public static @Nullable String check(String name, JsonNode value) {
        String problem = checkName(name);
        if (problem != null) {
            return problem;
        }
        if (!value.isString()) {
            boolean allowed = !CORE.contains(name)
                    && (value.isBoolean() || (value.isIntegralNumber() && value.canConvertToInt()));
            return allowed
                    ? null
                    : CORE.contains(name) ? "must be a string" : "must be a string, a boolean or a 32-bit integer";
        }
        String text = value.stringValue();
        if (text.codePoints().anyMatch(CloudEventsRules::isForbidden)) {
            return "must not contain control characters";
        }
        try {
            return switch (name) {
                case "specversion" -> text.equals("1.0") ? null : "must be 1.0";
                case "source" -> new URI(text).toString().isEmpty() ? "must not be empty" : null;
                case "dataschema" -> new URI(text).isAbsolute() ? null : "must be an absolute URI";
                case "time" -> OffsetDateTime.parse(text).getYear() > 9999 ? "must be an RFC 3339 timestamp" : null;
                default -> CORE.contains(name) && text.isEmpty() ? "must not be empty" : null;
            };
        } catch (URISyntaxException ex) {
            return "must be a URI";
        } catch (DateTimeParseException ex) {
            return "must be an RFC 3339 timestamp";
        }
    }

    /** Returns the nearest value that is allowed: text for any other type, with forbidden characters replaced. */
    static JsonNode fit(String name, JsonNode value) {
        if (check(name, value) == null) {
            return value;
        }
        StringBuilder text = new StringBuilder();
        (value.isString() || value.isBinary() ? value.asString() : value.toString())
                .codePoints()
                .forEach(c -> text.appendCodePoint(isForbidden(c) ? 0xFFFD : c));
        return StringNode.valueOf(text.toString());
    }

    private static boolean isForbidden(int c) {
        return Character.isISOControl(c)
                || Character.getType(c) == Character.SURROGATE
                || (c >= 0xFDD0 && c <= 0xFDEF)
                || (c & 0xFFFE) == 0xFFFE;
    }
}
