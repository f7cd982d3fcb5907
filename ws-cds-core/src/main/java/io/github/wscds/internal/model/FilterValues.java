package io.github.wscds.internal.model;

import io.github.wscds.internal.format.Payloads;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Turns any value into the texts that filters compare, the same way wherever a user, role, context or identifier is named. */
public final class FilterValues {

    /** JavaScript's {@code toISOString()}, which is how CAP and its clients spell a date as a context. */
    private static final DateTimeFormatter ISO_MILLIS =
            new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

    private final Payloads payloads;

    public FilterValues(Payloads payloads) {
        this.payloads = payloads;
    }

    /** Returns one text for a single value, one per element for a collection or array, and none for null. */
    public List<String> texts(@Nullable Object value) {
        List<String> texts = new ArrayList<>(1);
        collect(value, texts);
        return texts;
    }

    /** Reads a flag, which may have come as the text of an HTTP header. */
    public boolean isSet(@Nullable Object flag) {
        return texts(flag).stream().anyMatch(Boolean::parseBoolean);
    }

    private void collect(@Nullable Object value, List<String> texts) {
        if (value instanceof CharSequence text) {
            texts.add(text.toString());
        } else if (value instanceof Collection<?> elements) {
            elements.forEach(element -> collect(element, texts));
        } else if (value instanceof Object[] elements) {
            collect(Arrays.asList(elements), texts);
        } else if (value instanceof Optional<?> optional) {
            collect(optional.orElse(null), texts);
        } else if (value instanceof Date date) {
            texts.add(ISO_MILLIS.format(toInstant(date)));
        } else if (value instanceof TemporalAccessor time) {
            texts.add(time.isSupported(ChronoField.INSTANT_SECONDS) ? ISO_MILLIS.format(time) : time.toString());
        } else if (value != null) {
            collectTree(value instanceof JsonNode tree ? tree : payloads.toTree(value), texts);
        }
    }

    @SuppressWarnings("JavaUtilDate") // java.sql.Date refuses toInstant().
    private static Instant toInstant(Date date) {
        return Instant.ofEpochMilli(date.getTime());
    }

    private static void collectTree(JsonNode tree, List<String> texts) {
        if (tree.isArray()) {
            tree.forEach(element -> collectTree(element, texts));
        } else if (!tree.isNull() && !tree.isMissingNode()) {
            texts.add(tree.isString() ? tree.stringValue() : tree.toString());
        }
    }
}
