package io.github.wscds.internal.dispatch.connection;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SharedQueueExecutorTests {

    private final AtomicInteger threadsLeft = new AtomicInteger(Integer.MAX_VALUE);

    @AutoClose("shutdownNow")
    private final ExecutorService pool = Executors.newCachedThreadPool(task -> {
        if (threadsLeft.getAndDecrement() <= 0) {
            throw new OutOfMemoryError("unable to create native thread");
        }
        return new Thread(task);
    });

    private final Executor executor = new SharedQueueExecutor(pool);

    @Test
    void tasksThatBlockEachGetAThread() throws Exception {
        for (int round = 0; round < 100; round++) {
            CyclicBarrier together = new CyclicBarrier(20);
            List<Future<Integer>> tasks = Stream.generate(() -> submit(() -> together.await()))
                    .limit(20)
                    .toList();

            for (Future<Integer> task : tasks) {
                assertThat(task.get(30, SECONDS)).isBetween(0, 19);
            }
        }
    }

    @Test
    void whenNoThreadCanBeStartedATaskWaitsForABusyOneAndDoesNotInheritItsInterrupt() throws Exception {
        CountDownLatch release = occupyTheOnlyThread();
        Future<Boolean> waiting = submit(Thread::interrupted);

        release.countDown();

        assertThat(waiting.get(30, SECONDS)).isFalse();
    }

    @Test
    void onceThreadsCanBeStartedAgainTheyAre() throws Exception {
        occupyTheOnlyThread();
        Future<Integer> waiting = submit(() -> 1);

        threadsLeft.set(Integer.MAX_VALUE);

        assertThat(submit(() -> 2).get(30, SECONDS) + waiting.get(30, SECONDS)).isEqualTo(3);
    }

    @Test
    void aShutdownDropsTheTasksThatWait() throws Exception {
        occupyTheOnlyThread();
        Future<Integer> waiting = submit(() -> 1);

        pool.shutdownNow();

        assertThat(pool.awaitTermination(30, SECONDS)).isTrue();
        assertThat(waiting).isNotDone();
    }

    /** Returns what ends the task, which leaves its thread interrupted. */
    private CountDownLatch occupyTheOnlyThread() throws Exception {
        threadsLeft.set(1);
        CompletableFuture<CountDownLatch> running = new CompletableFuture<>();
        submit(() -> {
            CountDownLatch release = new CountDownLatch(1);
            running.complete(release);
            release.await();
            Thread.currentThread().interrupt();
            return null;
        });
        return running.get(30, SECONDS);
    }

    private <T> Future<T> submit(Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        executor.execute(task);
        return task;
    }
}
