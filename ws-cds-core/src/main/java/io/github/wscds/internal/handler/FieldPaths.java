package io.github.wscds.internal.handler;

import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import java.util.Iterator;
import java.util.Objects;

/** Names the place of a constraint violation as a client knows it, such as {@code stops[1].city}. */
public final class FieldPaths {

    private FieldPaths() {}

    /** Appends what is left of a path to the name of the field that it starts from, which may be empty. */
    public static String of(String start, Iterator<Path.Node> path) {
        StringBuilder field = new StringBuilder(start);
        path.forEachRemaining(node -> {
            if (node.isInIterable()) {
                field.append('[')
                        .append(Objects.toString(node.getIndex() != null ? node.getIndex() : node.getKey(), ""))
                        .append(']');
            }
            if (node.getKind() == ElementKind.PROPERTY || node.getKind() == ElementKind.PARAMETER) {
                field.append(field.isEmpty() ? "" : ".").append(node.getName());
            }
        });
        return field.isEmpty() ? "data" : field.toString();
    }
}
