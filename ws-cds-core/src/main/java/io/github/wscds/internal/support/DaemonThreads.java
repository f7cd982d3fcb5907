package io.github.wscds.internal.support;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** Names the threads of one purpose, and keeps them from holding up the JVM's exit. */
public final class DaemonThreads implements ThreadFactory {

    private final String purpose;

    private final AtomicInteger count = new AtomicInteger();

    public DaemonThreads(String purpose) {
        this.purpose = purpose;
    }

    @Override
    public Thread newThread(Runnable task) {
        // Threads start on demand, and must not inherit the login or locale of whoever happened to cause that.
        Thread thread = new Thread(null, task, "ws-cds-" + purpose + "-" + count.incrementAndGet(), 0, false);
        thread.setDaemon(true);
        return thread;
    }
}
