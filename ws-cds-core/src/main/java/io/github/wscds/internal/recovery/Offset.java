package io.github.wscds.internal.recovery;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A place in a service's history. Clients treat its text as opaque.
 *
 * @param epoch when the history began, in milliseconds. It changes whenever the history is lost.
 * @param sequence counts the entries, so that a gap shows
 */
public record Offset(long epoch, long sequence) implements Comparable<Offset> {

    /** Before any history. */
    public static final Offset NONE = new Offset(0, 0);

    private static final Pattern TEXT = Pattern.compile("(\\d{1,18})-(\\d{1,18})");

    /** Returns null for text that is no offset. */
    public static @Nullable Offset parse(String text) {
        Matcher parts = TEXT.matcher(text);
        return parts.matches() ? new Offset(Long.parseLong(parts.group(1)), Long.parseLong(parts.group(2))) : null;
    }

    Offset next() {
        return new Offset(epoch, sequence + 1);
    }

    @Override
    public int compareTo(Offset other) {
        return epoch != other.epoch ? Long.compare(epoch, other.epoch) : Long.compare(sequence, other.sequence);
    }

    @Override
    public String toString() {
        return epoch + "-" + sequence;
    }
}
