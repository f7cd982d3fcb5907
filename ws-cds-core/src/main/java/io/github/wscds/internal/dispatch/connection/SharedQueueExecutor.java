package io.github.wscds.internal.dispatch.connection;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks on a pool, and wakes one thread at a time for them. Waking a thread costs more than a short handler does, so
 * a thread that is awake takes the next task too.
 *
 * <p>Tasks may block: as long as one waits, a further thread is on its way, and that one calls the next.
 */
final class SharedQueueExecutor implements Executor {

    private static final Log logger = LogFactory.getLog(SharedQueueExecutor.class);

    private final ExecutorService pool;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean threadOnItsWay = new AtomicBoolean();

    SharedQueueExecutor(ExecutorService pool) {
        this.pool = pool;
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
        callThread();
    }

    private void callThread() {
        if (!tasks.isEmpty() && threadOnItsWay.compareAndSet(false, true)) {
            try {
                pool.execute(this::work);
            } catch (RuntimeException | OutOfMemoryError ex) {
                // No thread could be started. The tasks stay, for one that is running or for the next call.
                threadOnItsWay.set(false);
                logger.error("No further thread could be started for handlers", ex);
            }
        }
    }

    private void work() {
        threadOnItsWay.set(false);
        for (Runnable task = next(); task != null; task = next()) {
            callThread();
            task.run();
        }
    }

    private @Nullable Runnable next() {
        // An interrupt that one task has left must not hit the next. That of a shutdown is known by the pool.
        Thread.interrupted();
        return pool.isShutdown() ? null : tasks.poll();
    }
}
