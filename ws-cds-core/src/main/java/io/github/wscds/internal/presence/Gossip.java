package io.github.wscds.internal.presence;

import io.github.wscds.internal.delivery.Address;
import io.github.wscds.spi.WsClusterAdapter;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.springframework.util.Assert;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Tells the other nodes of this one's seats, and follows theirs. A report has the changes since the last; a node that
 * has missed one asks for all. Only one thread uses it.
 */
final class Gossip {

    static final String CHANNEL = "presence";

    private static final int VERSION = 1;
    private static final String EVERY_NODE = "*";

    private final String self = UUID.randomUUID().toString();
    private final Roster roster;
    private final WsClusterAdapter adapter;
    private final Duration timeout;
    private final Map<String, Remote> nodes = new HashMap<>();
    private final Set<String> toAsk = new HashSet<>(Set.of(EVERY_NODE));
    private boolean askedForAll = true;
    private long sequence;

    Gossip(Roster roster, WsClusterAdapter adapter, Duration timeout) {
        this.roster = roster;
        this.adapter = adapter;
        this.timeout = timeout;
    }

    /** Reports if there is anything to say, or as a sign of life. */
    void report(boolean heartbeat) {
        Map<Roster.Seat, Boolean> seats = roster.takeLocal(askedForAll);
        if (seats.isEmpty() && toAsk.isEmpty() && !askedForAll && !heartbeat) {
            return;
        }
        ObjectNode report = JsonNodeFactory.instance
                .objectNode()
                .put("v", VERSION)
                .put("node", self)
                .put("seq", ++sequence)
                .put("all", askedForAll);
        toAsk.forEach(report.putArray("ask")::add);
        ArrayNode list = report.putArray("seats");
        seats.forEach((seat, taken) -> list.addArray()
                .add(seat.place().address().path())
                .add(seat.place().address().tenant())
                .add(seat.place().context())
                .add(seat.user())
                .add(taken));
        toAsk.clear();
        askedForAll = false;
        adapter.publish(CHANNEL, JsonMapper.shared().writeValueAsBytes(report));
    }

    void receive(byte[] bytes) {
        JsonNode report = JsonMapper.shared().readTree(bytes);
        Assert.isTrue(report.path("v").intValue(0) == VERSION, "A presence report has another version");
        String name = report.required("node").asString();
        long number = report.required("seq").longValue();
        Remote node = name.equals(self) ? null : nodes.computeIfAbsent(name, key -> new Remote());
        if (node == null || number <= node.sequence) {
            return;
        }
        node.heardAt = System.nanoTime();
        askedForAll |=
                report.path("ask").valueStream().map(JsonNode::asString).anyMatch(Set.of(self, EVERY_NODE)::contains);
        if (report.path("all").asBoolean()) {
            node.clear();
        } else if (number != node.sequence + 1) {
            toAsk.add(name);
            return;
        }
        node.sequence = number;
        for (JsonNode row : report.path("seats")) {
            Roster.Seat seat = new Roster.Seat(
                    new Roster.Place(
                            new Address(row.get(0).asString(), row.get(1).stringValue()),
                            row.get(2).stringValue()),
                    row.get(3).asString());
            boolean taken = row.get(4).asBoolean();
            if (taken ? node.seats.add(seat) : node.seats.remove(seat)) {
                roster.change(seat, taken);
            }
        }
        node.release();
    }

    void forgetSilentNodes() {
        for (Iterator<Remote> known = nodes.values().iterator(); known.hasNext(); ) {
            Remote node = known.next();
            if (System.nanoTime() - node.heardAt > timeout.toNanos()) {
                node.clear();
                node.release();
                known.remove();
            }
        }
    }

    private final class Remote {

        Set<Roster.Seat> seats = new HashSet<>();
        Set<Roster.Seat> outdated = Set.of();
        long sequence;
        long heardAt;

        /** The old seats count until the new ones do, so that nobody is seen to leave and return. */
        void clear() {
            outdated = seats;
            seats = new HashSet<>();
        }

        void release() {
            outdated.forEach(seat -> roster.change(seat, false));
            outdated = Set.of();
        }
    }
}
