package io.github.wscds.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.MissingNode;

/** Knows in which forms the application's mapper writes numbers, booleans and enums, and reads those forms back. */
public final class ScalarForms {

    /** JavaScript rounds these, so its clients can only keep them as text. */
    private static final Set<Class<?>> ROUNDED =
            Set.of(Long.class, BigInteger.class, BigDecimal.class, AtomicLong.class, OptionalLong.class);

    private static final Map<Class<?>, Object> SAMPLES = Stream.<Object>of(
                    true,
                    (byte) 1,
                    (short) 1,
                    1,
                    1L,
                    1f,
                    1d,
                    BigInteger.ONE,
                    BigDecimal.ONE,
                    new AtomicInteger(1),
                    new AtomicLong(1),
                    OptionalInt.of(1),
                    OptionalLong.of(1),
                    OptionalDouble.of(1))
            .collect(Collectors.toUnmodifiableMap(Object::getClass, sample -> sample));

    private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][+-]?\\d{1,9})?");
    private static final JsonReader NUMBERS = new JsonReader(1);

    private final JsonMapper mapper;

    ScalarForms(JsonMapper mapper) {
        this.mapper = mapper;
    }

    /** Tells whether a type is a number or a boolean. */
    public static boolean isScalar(Class<?> type) {
        return SAMPLES.containsKey(ClassUtils.resolvePrimitiveIfNecessary(type));
    }

    /** Tells whether the mapper writes a number or a boolean of this type as text, wherever it stands. */
    public boolean writesText(Class<?> type) {
        return isScalar(type) && written(type).isString();
    }

    /** Tells whether a number or a boolean of this type may come as text, wherever it stands. */
    public boolean takesText(Class<?> type) {
        return ROUNDED.contains(ClassUtils.resolvePrimitiveIfNecessary(type)) || writesText(type);
    }

    /** Tells whether the mapper writes a boolean, or the constants of an enum, as 0, 1 and so on. */
    boolean writesIndex(Class<?> type) {
        if (!type.isEnum()) {
            return ClassUtils.resolvePrimitiveIfNecessary(type) == Boolean.class
                    && written(type).isNumber();
        }
        Object[] constants = type.getEnumConstants();
        return IntStream.range(0, constants.length)
                .allMatch(index -> fromText(write(constants[index])).equals(IntNode.valueOf(index)));
    }

    private JsonNode written(Class<?> type) {
        return write(SAMPLES.get(ClassUtils.resolvePrimitiveIfNecessary(type)));
    }

    private JsonNode write(@Nullable Object sample) {
        try {
            return JsonMapper.shared().readTree(mapper.writeValueAsBytes(sample));
        } catch (RuntimeException needsMore) {
            // The application's own serializer may need a property or a request. Its form is then the application's
            // concern.
            return MissingNode.getInstance();
        }
    }

    /** Returns the number or the boolean that a text spells exactly as JSON would, or else the value as it is. */
    public static JsonNode fromText(JsonNode value) {
        String text = value.stringValue("");
        if (text.equals("true") || text.equals("false")) {
            return BooleanNode.valueOf(text.equals("true"));
        }
        return NUMBER.matcher(text).matches() ? NUMBERS.read(text.getBytes(UTF_8)) : value;
    }
}
