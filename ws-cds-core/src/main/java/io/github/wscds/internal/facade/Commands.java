package io.github.wscds.internal.facade;

import io.github.wscds.internal.cluster.Cluster;
import io.github.wscds.internal.cluster.Relay;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Delivery;
import io.github.wscds.internal.limit.Listeners;
import io.github.wscds.internal.limit.Telemetry;
import io.github.wscds.internal.recovery.History;
import io.github.wscds.spi.WsClusterAdapter;
import io.github.wscds.spi.WsMessage;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ConcurrentLruCache;

/**
 * Carries a command out on this node, and passes it on.
 *
 * @param outlets the ways to other nodes
 * @param history takes the place of both steps for a service with recovery
 */
public record Commands(
        Delivery delivery, List<Consumer<Command>> outlets, History history, Listeners listeners, Telemetry telemetry) {

    /** Returns the way for the outbox: the Redis adapter, which confirms, or else the usual one. */
    public Relay relay(@Nullable WsClusterAdapter adapter) {
        // A batch whose rows could not be deleted comes again.
        ConcurrentLruCache<UUID, AtomicBoolean> sent = new ConcurrentLruCache<>(10_000, id -> new AtomicBoolean());
        return command -> {
            if (history.keeps(command.address().path())) {
                return history.append(command, true).thenRun(() -> passOn(command));
            }
            if (!(adapter instanceof Relay confirming)) {
                if (!(command.action() instanceof Command.Send send)
                        || !sent.get(send.message().uid()).getAndSet(true)) {
                    publish(command, false);
                }
                return CompletableFuture.completedFuture(command);
            }
            return confirming.send(command).thenRun(() -> passOn(command));
        };
    }

    /** Finishes a command that is on its way to all nodes. */
    private void passOn(Command command) {
        outlets.stream().filter(outlet -> !(outlet instanceof Cluster)).forEach(outlet -> outlet.accept(command));
        report(command);
    }

    public void publish(Command command, boolean local) {
        if (!local && history.keeps(command.address().path())) {
            delivery.check(command);
            var unused = history.append(command, false);
            passOn(command);
            return;
        }
        delivery.execute(command);
        if (!local) {
            outlets.forEach(outlet -> outlet.accept(command));
        }
        report(command);
    }

    private void report(Command command) {
        if (command.action() instanceof Command.Send send) {
            WsMessage event = send.message().content();
            listeners.tell(listener -> listener.onBroadcast(
                    command.address().path(), command.address().tenant(), event.event(), event.data()));
        }
    }
}
