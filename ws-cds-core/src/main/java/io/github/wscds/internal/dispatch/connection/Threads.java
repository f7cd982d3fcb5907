package io.github.wscds.internal.dispatch.connection;

import io.github.wscds.internal.support.DaemonThreads;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.springframework.core.task.VirtualThreadTaskExecutor;

/** The engine's threads. None of them is a bean, so none displaces an executor or scheduler of the application. */
public final class Threads implements AutoCloseable {

    private static final int BLOCKING_THREADS = 16;

    private final ExecutorService writers =
            Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors(), new DaemonThreads("write"));
    private final ExecutorService blocking = elastic("close", BLOCKING_THREADS);
    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, new DaemonThreads("timer"));
    private final ExecutorService handlerPool;
    private final Executor handlers;

    public Threads(int handlerThreads, boolean virtual) {
        this.handlerPool = elastic("handler", handlerThreads);
        this.handlers =
                virtual ? new VirtualThreadTaskExecutor("ws-cds-handler-") : new SharedQueueExecutor(handlerPool);
        timer.setRemoveOnCancelPolicy(true);
        timer.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
        ((ThreadPoolExecutor) writers).setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
    }

    /** Runs application code, which may block. */
    public Executor handlers() {
        return handlers;
    }

    /** Runs writes, which never block, so one thread per core is enough. */
    public Executor writers() {
        return writers;
    }

    /** Runs the container's calls that can block for a moment. */
    public Executor blocking() {
        return blocking;
    }

    public ScheduledExecutorService timer() {
        return timer;
    }

    @Override
    public void close() {
        timer.shutdownNow();
        writers.shutdown();
        blocking.shutdown();
        handlerPool.shutdownNow();
    }

    /** A pool that grows only when all its threads are busy, and queues only when it cannot grow. */
    private static ExecutorService elastic(String name, int max) {
        HandOff queue = new HandOff();
        return new ThreadPoolExecutor(
                1, max, 1, TimeUnit.MINUTES, queue, new DaemonThreads(name), (task, pool) -> queue.put(task));
    }

    private static final class HandOff extends LinkedTransferQueue<Runnable> {

        private static final long serialVersionUID = 1L;

        @Override
        public boolean offer(Runnable task) {
            return tryTransfer(task);
        }
    }
}
