package io.github.wscds.internal.transaction;

import io.github.wscds.internal.delivery.Command;

/** The engine's view of transactions. The default methods describe an application that has none. */
public interface Transactions {

    Transactions NONE = new Transactions() {};

    /** Runs a task after the current transaction has committed, or now if there is none. */
    default void afterCommit(Runnable task) {
        task.run();
    }

    default boolean hasOutbox() {
        return false;
    }

    /** Stores an event in the outbox, as part of the current transaction. */
    default void store(Command command) {
        throw new IllegalStateException("There is no outbox. Set ws-cds.outbox.enabled=true.");
    }
}
