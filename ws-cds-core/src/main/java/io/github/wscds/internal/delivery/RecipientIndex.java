package io.github.wscds.internal.delivery;

import static java.util.Objects.requireNonNull;

import io.github.wscds.Audience;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;

/** All connections of this node, by service and tenant. An entry lasts only as long as a connection needs it. */
public final class RecipientIndex {

    private final Map<Address, Group> groups = new ConcurrentHashMap<>();

    public Member add(Address address, Recipient recipient, Map<Audience.Layer, Set<String>> values) {
        AtomicReference<Member> added = new AtomicReference<>();
        // Inside compute(), so that the group cannot lose its last member and be dropped meanwhile.
        groups.compute(address, (key, present) -> {
            Group group = present != null ? present : new Group(address);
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
}
