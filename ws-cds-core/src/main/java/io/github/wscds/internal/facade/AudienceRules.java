package io.github.wscds.internal.facade;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.Audience;
import io.github.wscds.Operator;
import io.github.wscds.internal.delivery.Selector;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * The application's defaults for reading an audience.
 *
 * @param emptyMeansEveryone whether an including layer without values is dropped, as in CAP, instead of matching nobody
 */
public record AudienceRules(Operator include, Operator exclude, boolean emptyMeansEveryone) {

    /** Commands always fail closed: an empty list must not disconnect everybody. */
    AudienceRules forCommands() {
        return new AudienceRules(include, exclude, false);
    }

    Selector resolve(Audience audience, Origin origin) {
        return new Selector(
                resolve(audience.included(), include, emptyMeansEveryone, origin),
                // With AND, an empty layer would cancel the other exclusions.
                resolve(audience.excluded(), exclude, true, origin),
                origin.sender());
    }

    private static Selector.Filter resolve(Audience.Side side, Operator fallback, boolean dropEmpty, Origin origin) {
        if (side.layers().isEmpty() && !side.currentUser()) {
            return Selector.Filter.NONE;
        }
        Map<Audience.Layer, Set<String>> layers = new EnumMap<>(Audience.Layer.class);
        layers.putAll(side.layers());
        if (side.currentUser()) {
            Set<String> users = new HashSet<>(layers.getOrDefault(Audience.Layer.USER, Set.of()));
            if (origin.user() != null) {
                users.add(origin.user());
            }
            layers.put(Audience.Layer.USER, users);
        }
        if (dropEmpty) {
            layers.values().removeIf(Set::isEmpty);
        }
        return new Selector.Filter(layers, requireNonNullElse(side.operator(), fallback));
    }
}
