package io.github.wscds.internal.transaction;

import io.github.wscds.internal.delivery.Command;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.Assert;

/** Follows the transactions of Spring's transaction managers. */
public final class SpringTransactions implements Transactions {

    private static final Log logger = LogFactory.getLog(SpringTransactions.class);

    private final @Nullable Supplier<Outbox> outbox;

    /** The outbox is looked up late, since it needs the database, which may need beans that emit. */
    public SpringTransactions(@Nullable Supplier<Outbox> outbox) {
        this.outbox = outbox;
    }

    @Override
    public void afterCommit(Runnable task) {
        if (inTransaction()) {
            TransactionSynchronizationManager.registerSynchronization(new Deferred(() -> {}, prepared -> task.run()));
        } else {
            task.run();
        }
    }

    @Override
    public boolean hasOutbox() {
        return outbox != null;
    }

    @Override
    public void store(Command command) {
        Assert.state(outbox != null, "There is no outbox. Set ws-cds.outbox.enabled=true.");
        Outbox target = outbox.get();
        Consumer<Boolean> afterwards = stored -> {
            if (!stored) {
                target.insertOnItsOwn(command);
            }
            target.wake();
        };
        if (inTransaction()) {
            TransactionSynchronizationManager.registerSynchronization(
                    new Deferred(() -> target.insert(command), afterwards));
        } else {
            afterwards.accept(false);
        }
    }

    private static boolean inTransaction() {
        return TransactionSynchronizationManager.isSynchronizationActive()
                && TransactionSynchronizationManager.isActualTransactionActive();
    }

    /** One emit. Spring suspends it with its transaction, so a new transaction inside has its own. */
    private static final class Deferred implements TransactionSynchronization {

        private final Runnable inside;
        private final Consumer<Boolean> afterwards;
        private final Set<Object> laterSavepoints = Collections.newSetFromMap(new IdentityHashMap<>(2));
        private boolean undone;
        private boolean prepared;

        private @Nullable RuntimeException notStored;

        /**
         * Creates the emit.
         *
         * @param inside runs last in the transaction
         * @param afterwards runs after the commit, and learns whether the other did. It has not for an emit from an
         *     after-commit callback, which comes when the transaction is over and still looks active.
         */
        Deferred(Runnable inside, Consumer<Boolean> afterwards) {
            this.inside = inside;
            this.afterwards = afterwards;
        }

        /** Ahead of the application's after-commit listeners, whose own emits come later. */
        @Override
        public int getOrder() {
            return HIGHEST_PRECEDENCE;
        }

        @Override
        public void savepoint(Object savepoint) {
            laterSavepoints.add(savepoint);
        }

        @Override
        public void savepointRollback(Object savepoint) {
            undone |= !laterSavepoints.contains(savepoint);
        }

        @Override
        public void beforeCommit(boolean readOnly) {
            // A read-only transaction cannot store anything, and has nothing that the event must be atomic with.
            if (!undone && !readOnly) {
                inside.run();
                prepared = true;
            }
        }

        /**
         * An emit from another before-commit callback has missed its own. Spring calls this before a rollback too, and
         * does not say which is to come.
         */
        @Override
        public void beforeCompletion() {
            if (!prepared) {
                try {
                    beforeCommit(TransactionSynchronizationManager.isCurrentTransactionReadOnly());
                } catch (RuntimeException ex) {
                    notStored = ex;
                }
            }
        }

        @Override
        public void afterCompletion(int status) {
            if (status == STATUS_COMMITTED && !undone) {
                if (notStored != null) {
                    logger.error("An event could not be stored in its transaction, and is stored after it", notStored);
                }
                afterwards.accept(prepared);
            }
        }
    }
}
