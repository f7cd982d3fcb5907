package io.github.wscds.internal.recovery;

import io.github.wscds.internal.cluster.Relay;
import io.github.wscds.internal.delivery.Command;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Puts the commands of each service into one order, and feeds them to the journals. */
public interface HistoryStore {

    /**
     * Adds a command, without waiting.
     *
     * @param confirmed whether the caller sends it again after a failure, as with a {@link Relay}
     */
    CompletableFuture<?> append(Command command, boolean confirmed, Function<String, Journal> journals);

    /** Tells whether other nodes read what is appended here. */
    boolean isShared();

    /** Waits a moment until the journals have all that was appended anywhere before. */
    void catchUp();

    /** Tells whether the journals are known to have all that was appended anywhere before a time. */
    boolean hasCaughtUpSince(long nanoTime);

    /** Keeps a note for at least as long as its offset is of use, or until many newer ones push it out, without waiting. */
    void remember(String key, String note);

    /** Takes a note, which is outdated from then on, or returns null. This may block for a moment. */
    @Nullable String recall(String key);

    /** Begins to feed these journals. */
    void open(Map<String, Journal> journals);
}
