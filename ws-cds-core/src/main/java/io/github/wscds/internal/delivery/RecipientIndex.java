package io.github.wscds.internal.delivery;

import static java.util.Objects.requireNonNull;

import io.github.wscds.Audience;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** All connections of this node, by service and tenant. An entry lasts only as long as a connection needs it. */
public final class RecipientIndex {

    private final Map<Address, Group> groups = new ConcurrentHashMap<>();

    private volatile Watcher watcher = (address, member, context, entered) -> {};

    /** Sets the one watcher, before any connection comes. */
    public void watch(Watcher changes) {
        this.watcher = changes;
    }

    List<Member> all(String path) {
        Selector everyone = new Selector(Selector.Filter.NONE, Selector.Filter.NONE, null);
        return groups.values().stream()
                .filter(group -> group.address().path().equals(path))
                .flatMap(group -> group.select(everyone).stream())
                .toList();
    }

    public Member add(Address address, Recipient recipient, Map<Audience.Layer, Set<String>> values) {
        AtomicReference<Member> added = new AtomicReference<>();
        // Inside compute(), so that the group cannot lose its last member and be dropped meanwhile.
        groups.compute(address, (key, present) -> {
            Group group = present != null ? present : new Group(address, watcher);
            Member member = new Member(group, recipient);
            group.add(member, values);
            added.set(member);
            return group;
        });
        return requireNonNull(added.get());
    }

    public void remove(Member member) {
        groups.computeIfPresent(member.group().address(), (key, group) -> group.remove(member) ? group : null);
    }

    public List<Member> select(Address address, Selector selector) {
        Group group = groups.get(address);
        return group == null ? List.of() : group.select(selector);
    }

    /** Returns the number of entries of any kind, which is zero when there is no connection. */
    public int size() {
        return groups.size() + groups.values().stream().mapToInt(Group::size).sum();
    }

    /** Hears of members that come and go. It runs under a group's lock, so it must not block or use the index. */
    @FunctionalInterface
    public interface Watcher {

        /** A member has entered or left a context, or for null its address. */
        void changed(Address address, Member member, @Nullable String context, boolean entered);
    }
}
