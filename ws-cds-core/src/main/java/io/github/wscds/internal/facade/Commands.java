package io.github.wscds.internal.facade;

import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Delivery;
import io.github.wscds.internal.limit.Listeners;
import io.github.wscds.spi.WsMessage;
import java.util.List;
import java.util.function.Consumer;

/**
 * Carries a command out on this node, and passes it on.
 *
 * @param outlets the ways to other nodes
 */
public record Commands(Delivery delivery, List<Consumer<Command>> outlets, Listeners listeners) {

    public void publish(Command command, boolean local) {
        delivery.execute(command);
        if (!local) {
            outlets.forEach(outlet -> outlet.accept(command));
        }
        if (command.action() instanceof Command.Send send) {
            WsMessage event = send.message().content();
            listeners.tell(listener -> listener.onBroadcast(
                    command.address().path(), command.address().tenant(), event.event(), event.data()));
        }
    }
}
