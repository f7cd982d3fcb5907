package io.github.wscds.internal.delivery;

import static java.util.Objects.requireNonNull;

import io.github.wscds.Audience;
import io.github.wscds.Operator;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The members at one {@link Address}, indexed by each value of each layer. */
final class Group {

    private final Address address;
    private final RecipientIndex.Watcher watcher;
    private final Set<Member> members = new LinkedHashSet<>();
    private final Map<Audience.Layer, Map<String, Set<Member>>> indexes = new EnumMap<>(Audience.Layer.class);

    /** Spares an unfiltered broadcast the copy. It is dropped whenever a member comes or goes. */
    private @Nullable List<Member> snapshot;

    Group(Address address, RecipientIndex.Watcher watcher) {
        this.watcher = watcher;
        this.address = address;
    }

    Address address() {
        return address;
    }

    synchronized void add(Member member, Map<Audience.Layer, Set<String>> values) {
        members.add(member);
        snapshot = null;
        values.forEach((layer, held) -> member.add(layer, held, false, Integer.MAX_VALUE));
        watcher.changed(address, member, null, true);
    }

    /** Returns whether any member is left. */
    synchronized boolean remove(Member member) {
        if (members.remove(member)) {
            snapshot = null;
            for (Audience.Layer layer : Audience.Layer.values()) {
                member.held(layer).forEach(value -> unindex(layer, value, member));
            }
            watcher.changed(address, member, null, false);
        }
        return !members.isEmpty();
    }

    synchronized boolean contains(Member member) {
        return members.contains(member);
    }

    synchronized void index(Audience.Layer layer, String value, Member member) {
        if (entries(layer).computeIfAbsent(value, key -> new LinkedHashSet<>(2)).add(member)
                && layer == Audience.Layer.CONTEXT) {
            watcher.changed(address, member, value, true);
        }
    }

    synchronized void unindex(Audience.Layer layer, String value, Member member) {
        if (layer == Audience.Layer.CONTEXT
                && entries(layer).getOrDefault(value, Set.of()).contains(member)) {
            watcher.changed(address, member, value, false);
        }
        entries(layer)
                .computeIfPresent(
                        value, (key, holders) -> holders.remove(member) && holders.isEmpty() ? null : holders);
    }

    /** Returns the number of members and of indexed values. */
    synchronized int size() {
        return members.size() + indexes.values().stream().mapToInt(Map::size).sum();
    }

    /** Takes time in proportion to the members that the including filters name, not to all members. */
    synchronized List<Member> select(Selector selector) {
        Selector.Filter include = selector.include();
        boolean excludes = !selector.exclude().layers().isEmpty();
        if (include.layers().isEmpty() && !excludes && selector.sender() == null) {
            if (snapshot == null) {
                snapshot = List.copyOf(members);
            }
            return snapshot;
        }
        boolean narrows = include.operator() == Operator.AND && include.layers().size() > 1;
        Collection<Member> candidates = include.layers().isEmpty() ? members : candidates(include);
        List<Member> selected = new ArrayList<>(candidates.size());
        for (Member member : candidates) {
            if ((!narrows || member.matches(include))
                    && !(excludes && member.matches(selector.exclude()))
                    && !member.recipient().id().equals(selector.sender())) {
                selected.add(member);
            }
        }
        return selected;
    }

    /** With OR these are the holders of any value; with AND, the holders in the layer that has the fewest. */
    private Set<Member> candidates(Selector.Filter include) {
        List<Set<Member>> chosen = null;
        for (Map.Entry<Audience.Layer, Set<String>> layer : include.layers().entrySet()) {
            List<Set<Member>> holders = holders(layer.getKey(), layer.getValue());
            if (chosen != null && include.operator() == Operator.OR) {
                chosen.addAll(holders);
            } else if (chosen == null || count(holders) < count(chosen)) {
                chosen = holders;
            }
        }
        if (requireNonNull(chosen).size() == 1) {
            return chosen.get(0);
        }
        Set<Member> union = new LinkedHashSet<>();
        chosen.forEach(union::addAll);
        return union;
    }

    private List<Set<Member>> holders(Audience.Layer layer, Set<String> values) {
        List<Set<Member>> found = new ArrayList<>();
        for (String value : values) {
            Set<Member> holders = entries(layer).get(value);
            if (holders != null) {
                found.add(holders);
            }
        }
        return found;
    }

    private static int count(List<Set<Member>> holders) {
        return holders.stream().mapToInt(Set::size).sum();
    }

    private Map<String, Set<Member>> entries(Audience.Layer layer) {
        return indexes.computeIfAbsent(layer, key -> new HashMap<>());
    }
}
