package io.github.wscds.internal.facade;

import io.github.wscds.internal.cluster.Relay;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.spi.WsClusterAdapter;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ConcurrentLruCache;

/** The way on for what the outbox has stored: the history or the Redis adapter, which confirm, or else the usual one. */
public final class OutboxRelay implements Relay {

    private final Commands commands;

    private final @Nullable WsClusterAdapter adapter;

    /** A batch whose rows could not be deleted comes again. */
    private final ConcurrentLruCache<UUID, AtomicBoolean> sent =
            new ConcurrentLruCache<>(10_000, id -> new AtomicBoolean());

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
                || !sent.get(send.message().uid()).getAndSet(true)) {
            commands.publish(command, false);
        }
        return CompletableFuture.completedFuture(command);
    }
}
