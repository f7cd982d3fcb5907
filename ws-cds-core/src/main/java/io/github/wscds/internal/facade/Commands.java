package io.github.wscds.internal.facade;

import io.github.wscds.internal.cluster.Cluster;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Delivery;
import io.github.wscds.internal.delivery.Outlet;
import io.github.wscds.internal.recovery.History;
import io.github.wscds.internal.support.Listeners;
import io.github.wscds.internal.support.Telemetry;
import io.github.wscds.spi.WsMessage;
import java.util.List;

/**
 * Carries a command out on this node, and passes it on.
 *
 * @param outlets the ways to other nodes
 * @param history takes the place of both steps for a service with recovery
 */
public record Commands(
        Delivery delivery, List<Outlet> outlets, History history, Listeners listeners, Telemetry telemetry) {

    /** Finishes a command that is on its way to all nodes. */
    void passOn(Command command) {
        outlets.stream().filter(outlet -> !(outlet instanceof Cluster)).forEach(outlet -> outlet.accept(command));
        report(command);
    }

    public void publish(Command command, boolean local) {
        if (!local && history.keeps(command.address().path())) {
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
