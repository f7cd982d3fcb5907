package io.github.wscds.internal.facade;

import io.github.wscds.internal.cluster.Relay;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.support.RecentIds;
import io.github.wscds.spi.WsClusterAdapter;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The way on for what the outbox has stored: the history or the Redis adapter, which confirm, or else the usual one. */
public final class OutboxRelay implements Relay {

    private final Commands commands;

    private final @Nullable WsClusterAdapter adapter;

    /** A batch whose rows could not be deleted comes again. */
    private final RecentIds sent = new RecentIds();

    public OutboxRelay(Commands commands, @Nullable WsClusterAdapter adapter) {
        this.commands = commands;
        this.adapter = adapter;
    }

    @Override
    public CompletableFuture<?> send(Command command) {
        if (commands.history().keeps(command.address().path())) {
            return commands.history().append(command, true).thenRun(() -> commands.passOn(command));
        }
        if (adapter instanceof Relay confirming) {
            return confirming.send(command).thenRun(() -> commands.passOn(command));
        }
        if (!(command.action() instanceof Command.Send send)
                || sent.add(send.message().uid())) {
            commands.publish(command, false);
        }
        return CompletableFuture.completedFuture(command);
    }
}
