package io.github.wscds.internal.delivery;

import io.github.wscds.Audience;
import io.github.wscds.Operator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** A recipient's entry in the index, with the values that filters see. Its group's lock guards those. */
public final class Member {

    private final Group group;
    private final Recipient recipient;
    private final Map<Audience.Layer, Set<String>> values = new EnumMap<>(Audience.Layer.class);

    Member(Group group, Recipient recipient) {
        this.group = group;
        this.recipient = recipient;
    }

    public Recipient recipient() {
        return recipient;
    }

    /** Returns a snapshot of a layer. A member that has been removed keeps its last values. */
    public Set<String> values(Audience.Layer layer) {
        synchronized (group) {
            return Set.copyOf(held(layer));
        }
    }

    /**
     * Changes a layer in one step, so that no broadcast sees half of the change.
     *
     * @param clear whether to drop all present values first
     * @return false, with nothing changed, if the layer would have more than {@code max} values
     */
    public boolean add(Audience.Layer layer, Set<String> added, boolean clear, int max) {
        synchronized (group) {
            Set<String> kept = clear ? Set.of() : held(layer);
            if (kept.size()
                            + added.stream()
                                    .filter(value -> !kept.contains(value))
                                    .count()
                    > max) {
                return false;
            }
            if (clear) {
                remove(layer, values(layer));
            }
            if (group.contains(this)) {
                for (String value : added) {
                    values.computeIfAbsent(layer, key -> new HashSet<>(2)).add(value);
                    group.index(layer, value, this);
                }
            }
            return true;
        }
    }

    public void remove(Audience.Layer layer, Set<String> removed) {
        synchronized (group) {
            Set<String> present = values.get(layer);
            if (present != null && group.contains(this)) {
                for (String value : removed) {
                    present.remove(value);
                    group.unindex(layer, value, this);
                }
            }
        }
    }

    /** Tells whether a command is meant for it. The sender is the caller's concern. */
    public boolean isSelectedBy(Command command) {
        Selector selector = command.selector();
        synchronized (group) {
            return command.address().equals(group.address())
                    && (selector.include().layers().isEmpty() || matches(selector.include()))
                    && (selector.exclude().layers().isEmpty() || !matches(selector.exclude()));
        }
    }

    Group group() {
        return group;
    }

    Set<String> held(Audience.Layer layer) {
        return values.getOrDefault(layer, Set.of());
    }

    boolean matches(Selector.Filter filter) {
        boolean all = filter.operator() == Operator.AND;
        for (Map.Entry<Audience.Layer, Set<String>> layer : filter.layers().entrySet()) {
            if (intersect(held(layer.getKey()), layer.getValue()) != all) {
                return !all;
            }
        }
        return all;
    }

    private static boolean intersect(Set<String> first, Set<String> second) {
        if (first.size() > second.size()) {
            return intersect(second, first);
        }
        for (String value : first) {
            if (second.contains(value)) {
                return true;
            }
        }
        return false;
    }
}
