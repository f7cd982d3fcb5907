package io.github.wscds.internal.presence;

import io.github.wscds.internal.delivery.Address;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Who is online where. Each local connection and each other node counts once towards a user's seat. */
public final class Roster {

    private final Map<Place, Map<String, Integer>> counts = new HashMap<>();
    private final Map<Seat, Integer> local = new HashMap<>();

    /** The seats that have changed since they were last asked for, with whether they are taken now. */
    private Map<Seat, Boolean> news = new LinkedHashMap<>();

    private Map<Seat, Boolean> localNews = new LinkedHashMap<>();

    public synchronized Set<String> online(Place place) {
        return Collections.unmodifiableSet(
                new TreeSet<>(counts.getOrDefault(place, Map.of()).keySet()));
    }

    synchronized void changeLocal(Seat seat, boolean taken) {
        if (count(local, seat, taken)) {
            note(localNews, seat, taken);
            change(seat, taken);
        }
    }

    synchronized void change(Seat seat, boolean taken) {
        Map<String, Integer> users = counts.computeIfAbsent(seat.place(), place -> new HashMap<>());
        if (count(users, seat.user(), taken)) {
            note(news, seat, taken);
        }
        if (users.isEmpty()) {
            counts.remove(seat.place());
        }
    }

    /** Returns whether this was the first or the last. */
    private static <K> boolean count(Map<K, Integer> counted, K key, boolean up) {
        Integer now = counted.merge(key, up ? 1 : -1, (before, step) -> before + step == 0 ? null : before + step);
        return now == null || (up && now == 1);
    }

    /** A change that is undone before anyone has heard of it is none. */
    private static void note(Map<Seat, Boolean> changes, Seat seat, boolean taken) {
        if (changes.remove(seat) == null) {
            changes.put(seat, taken);
        }
    }

    synchronized Map<Seat, Boolean> takeNews() {
        Map<Seat, Boolean> taken = news;
        news = new LinkedHashMap<>();
        return taken;
    }

    /** Returns this node's changes, or all its seats. */
    synchronized Map<Seat, Boolean> takeLocal(boolean all) {
        Map<Seat, Boolean> taken =
                all ? local.keySet().stream().collect(Collectors.toMap(seat -> seat, seat -> true)) : localNews;
        localNews = new LinkedHashMap<>();
        return taken;
    }

    /** A context, or for null the whole service. */
    public record Place(Address address, @Nullable String context) {}

    record Seat(Place place, String user) {}
}
