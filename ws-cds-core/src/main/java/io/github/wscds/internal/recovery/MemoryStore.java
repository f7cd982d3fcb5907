package io.github.wscds.internal.recovery;

import io.github.wscds.internal.cluster.CommandJson;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.spi.WsClusterAdapter;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The history of a single node, which is its journals alone. */
public final class MemoryStore implements HistoryStore {

    /** A listener may emit during a delivery. That waits until the delivery is over, and its lock is free. */
    private static final ThreadLocal<Queue<Runnable>> TURN = ThreadLocal.withInitial(ArrayDeque::new);

    private final Retention retention;
    private final Map<String, String> notes = new LinkedHashMap<>();

    private final Iterable<WsClusterAdapter> adapters;

    public MemoryStore(Retention retention, Iterable<WsClusterAdapter> adapters) {
        this.adapters = adapters;
        this.retention = retention;
    }

    @Override
    public void open(Map<String, Journal> journals) {
        if (!journals.isEmpty() && adapters.iterator().hasNext()) {
            throw new DeclarationException(
                    "Recovery for " + journals.keySet(),
                    "needs one order for all nodes, which a WsClusterAdapter bean does not give",
                    "Use ws-cds.adapter.type=redis, or switch recovery off.");
        }
        // Random, so that no other run or node has the same.
        journals.values()
                .forEach(journal ->
                        journal.skipTo(new Offset(ThreadLocalRandom.current().nextLong(1, 1L << 53), 0)));
    }

    @Override
    public CompletableFuture<?> append(Command command, boolean confirmed, Function<String, Journal> journals) {
        Journal journal = journals.apply(command.address().path());
        int size = CommandJson.write(command).length;
        Queue<Runnable> turn = TURN.get();
        turn.add(() -> {
            synchronized (journal) {
                journal.add(journal.head().next(), command, System.currentTimeMillis(), size, true);
            }
        });
        if (turn.size() == 1) {
            try {
                for (Runnable next = turn.peek(); next != null; turn.remove(), next = turn.peek()) {
                    next.run();
                }
            } finally {
                TURN.remove();
            }
        }
        return CompletableFuture.completedFuture(command);
    }

    @Override
    public boolean isShared() {
        return false;
    }

    @Override
    public void catchUp() {}

    @Override
    public boolean hasCaughtUpSince(long nanoTime) {
        return true;
    }

    @Override
    public synchronized void remember(String key, String note) {
        notes.put(key, note);
        if (notes.size() > retention.count()) {
            notes.remove(notes.keySet().iterator().next());
        }
    }

    @Override
    public synchronized @Nullable String recall(String key) {
        return notes.remove(key);
    }
}
