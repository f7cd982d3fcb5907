package io.github.wscds.internal.support;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.UUID;

/** The ids of the latest events, by which a repeat is known. A sender repeats its last batch at most, so this covers many. */
public final class RecentIds {

    private static final int REMEMBERED = 10_000;

    private final Set<UUID> ids = new LinkedHashSet<>();

    /** Remembers an id, and returns whether it is new. */
    public synchronized boolean add(UUID id) {
        boolean added = ids.add(id);
        if (ids.size() > REMEMBERED) {
            ids.remove(ids.iterator().next());
        }
        return added;
    }
}
