package io.github.wscds.internal.facade;

import io.github.wscds.internal.cluster.Cluster;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Delivery;
import io.github.wscds.internal.limit.Listeners;
import io.github.wscds.spi.WsMessage;
import org.jspecify.annotations.Nullable;

/** Carries a command out on this node, and passes it to the others. */
public record Commands(Delivery delivery, @Nullable Cluster cluster, Listeners listeners) {

    public void publish(Command command, boolean local) {
        delivery.execute(command);
        if (cluster != null && !local) {
            cluster.publish(command);
        }
        if (command.action() instanceof Command.Send send) {
            WsMessage event = send.message().content();
            listeners.tell(listener -> listener.onBroadcast(
                    command.address().path(), command.address().tenant(), event.event(), event.data()));
        }
    }
}
