package io.github.wscds.internal.cluster;

import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Delivery;
import io.github.wscds.internal.delivery.Outlet;
import io.github.wscds.spi.WsClusterAdapter;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.springframework.util.Assert;

/** This node's end of the exchange with the others. */
public final class Cluster implements Outlet {

    private final WsClusterAdapter adapter;
    private final Envelopes envelopes;
    private final Losses losses;
    private final Map<String, Sequence> sequences = new ConcurrentHashMap<>();

    public Cluster(WsClusterAdapter adapter, Losses losses) {
        this.adapter = adapter;
        this.envelopes = new Envelopes(UUID.randomUUID().toString());
        this.losses = losses;
    }

    /**
     * Carries out the other nodes' commands for some services.
     *
     * @param tenants whether this node has tenants. A sender that disagrees reaches nobody here, which is reported.
     */
    public void join(Set<String> paths, Delivery delivery, boolean tenants) {
        Consumer<Command> checked = command -> {
            Assert.isTrue(
                    (command.address().tenant() != null) == tenants,
                    tenants
                            ? "It names no tenant; the sender has to use forTenant()"
                            : "It names a tenant, and this node has none");
            delivery.receive(command);
        };
        paths.forEach(path -> adapter.subscribe(path, new Inbound(path, envelopes, checked, losses)));
    }

    @Override
    public void accept(Command command) {
        String path = command.address().path();
        byte[] body = CommandJson.write(command);
        Sequence sequence = sequences.computeIfAbsent(path, key -> new Sequence());
        // Receivers drop what is out of sequence, so the adapter has to get envelopes in the order of their numbers.
        synchronized (sequence) {
            try {
                adapter.publish(path, envelopes.seal(++sequence.last, body));
            } catch (RuntimeException ex) {
                losses.add(Losses.Reason.UNSENT, 1, "The adapter did not take an envelope for " + path + ": " + ex);
            }
        }
    }

    private static final class Sequence {
        long last;
    }
}
