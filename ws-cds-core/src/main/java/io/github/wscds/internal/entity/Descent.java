package io.github.wscds.internal.entity;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.Predicate;

/** A deep read on its way down: the entities that it has passed, and the children that its client may see. */
record Descent(Set<Object> passed, Predicate<Object> visible) {

    static Descent from(Object root, Predicate<Object> visible) {
        Set<Object> passed = Collections.newSetFromMap(new IdentityHashMap<>());
        passed.add(root);
        return new Descent(passed, visible);
    }
}
