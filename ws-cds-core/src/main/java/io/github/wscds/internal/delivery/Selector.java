package io.github.wscds.internal.delivery;

import io.github.wscds.Audience;
import io.github.wscds.Operator;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An audience with nothing left to decide: the current user is a name, and the operators are known.
 *
 * @param include who is included; everyone if it has no layers
 * @param exclude who is excluded; nobody if it has no layers
 * @param sender the connection that is left out whatever the filters say, or null
 */
public record Selector(
        Filter include, Filter exclude, @Nullable UUID sender) {

    /** Layers with their values. A layer without values matches nobody. */
    public record Filter(Map<Audience.Layer, Set<String>> layers, Operator operator) {

        public static final Filter NONE = new Filter(Map.of(), Operator.OR);
    }
}
