package io.github.wscds.internal.handler;

import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.List;

/**
 * A part of the data that clients send.
 *
 * @param names its field, followed by any other names of that field; or none if it is all of the data
 * @param partial whether it may be left out although its annotations forbid null
 * @param annotations those that constrain it
 */
public record Input(
        List<String> names,
        Type type,
        boolean required,
        boolean partial,
        List<Annotation> annotations,
        Selection selection) {

    /** Creates the input of a field with one name, under no view. */
    public Input(String name, Type type, boolean required, boolean partial, List<Annotation> annotations) {
        this(List.of(name), type, required, partial, annotations, Selection.NONE);
    }

    /** Returns its field, or empty text if it is all of the data. */
    public String name() {
        return names.isEmpty() ? "" : names.get(0);
    }
}
