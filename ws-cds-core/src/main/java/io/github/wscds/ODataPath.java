package io.github.wscds;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.util.Assert;

/**
 * Builds the OData V4 path of an entity for a Fiori Elements side effect, spelled as UI5 spells the path of a row, since
 * the two are compared as text.
 *
 * <pre>{@code
 * ODataPath.of("Books").key("ID", id).key("IsActiveEntity", true).toString()  // /Books(ID=…,IsActiveEntity=true)
 * }</pre>
 */
public final class ODataPath {

    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_.]*");

    private final String base;
    private final List<Map.Entry<String, String>> keys;

    private ODataPath(String base, List<Map.Entry<String, String>> keys) {
        this.base = base;
        this.keys = keys;
    }

    /** Starts at an entity set. */
    public static ODataPath of(String entitySet) {
        return new ODataPath("/" + checked(entitySet), List.of());
    }

    /**
     * Adds a key. Add them in the order of the service's metadata. A string or an enum is quoted; a number, boolean,
     * UUID, date or time is not. So pass a {@code UUID} for an {@code Edm.Guid}, and not its text.
     */
    public ODataPath key(String name, Object value) {
        Map.Entry<String, String> key = Map.entry(encode(checked(name)), encode(literal(value)));
        return new ODataPath(base, Stream.concat(keys.stream(), Stream.of(key)).toList());
    }

    /** Follows a navigation property. */
    public ODataPath navigate(String property) {
        return new ODataPath(this + "/" + checked(property), List.of());
    }

    private static String literal(Object value) {
        if (value instanceof CharSequence || value instanceof Enum<?>) {
            return "'" + value.toString().replace("'", "''") + "'";
        }
        if (value instanceof OffsetDateTime time) {
            return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time);
        }
        if (value instanceof LocalTime time) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
        }
        Assert.isTrue(
                value instanceof Number
                        || value instanceof Boolean
                        || value instanceof UUID
                        || value instanceof LocalDate
                        || value instanceof Instant,
                () -> "OData has no literal for a key of " + value.getClass());
        return value instanceof BigDecimal decimal ? decimal.toPlainString() : value.toString();
    }

    /** As JavaScript's {@code encodeURIComponent}. */
    private static String encode(String text) {
        StringBuilder encoded = new StringBuilder();
        for (byte b : text.getBytes(UTF_8)) {
            if (b > 0 && (Character.isLetterOrDigit(b) || "-_.!~*'()".indexOf(b) >= 0)) {
                encoded.append((char) b);
            } else {
                encoded.append('%').append(HexFormat.of().withUpperCase().toHexDigits(b));
            }
        }
        return encoded.toString();
    }

    private static String checked(String name) {
        Assert.isTrue(NAME.matcher(name).matches(), () -> "'" + name + "' is not an OData name");
        return name;
    }

    /** Returns the path. A single key has no name in it. */
    @Override
    @JsonValue
    public String toString() {
        if (keys.isEmpty()) {
            return base;
        }
        return keys.stream()
                .map(key -> keys.size() == 1 ? key.getValue() : key.getKey() + "=" + key.getValue())
                .collect(Collectors.joining(",", base + "(", ")"));
    }
}
