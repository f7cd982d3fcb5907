package io.github.wscds.internal.transport;

import java.util.function.Consumer;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Finds the bytes in a tree, which JSON text cannot tell from a string. */
public final class Binaries {

    private Binaries() {}

    public static void find(JsonNode tree, Consumer<JsonPointer> found) {
        if (containsBytes(tree)) {
            find(tree, JsonPointer.empty(), found);
        }
    }

    /** Spares the usual payload, which has none, the building of pointers. */
    private static boolean containsBytes(JsonNode tree) {
        for (JsonNode child : tree) {
            if (containsBytes(child)) {
                return true;
            }
        }
        return tree.isBinary();
    }

    private static void find(JsonNode tree, JsonPointer at, Consumer<JsonPointer> found) {
        if (tree.isBinary()) {
            found.accept(at);
        }
        tree.forEachEntry((name, child) -> find(child, at.appendProperty(name), found));
        for (int i = 0; tree.isArray() && i < tree.size(); i++) {
            find(tree.get(i), at.appendIndex(i), found);
        }
    }

    /** Changes a tree in place, and returns its root, which is another one if the pointer is empty. */
    public static JsonNode replace(JsonNode tree, JsonPointer at, JsonNode value) {
        if (at.matches()) {
            return value;
        }
        JsonNode parent = tree.at(at.head());
        if (parent instanceof ArrayNode array) {
            array.set(at.last().getMatchingIndex(), value);
        } else {
            ((ObjectNode) parent).set(at.last().getMatchingProperty(), value);
        }
        return tree;
    }
}
