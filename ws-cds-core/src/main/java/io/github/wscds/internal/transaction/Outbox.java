package io.github.wscds.internal.transaction;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.cluster.CommandJson;
import io.github.wscds.internal.cluster.Relay;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.support.DaemonThreads;
import io.github.wscds.internal.support.Tally;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.LongAdder;
import javax.sql.DataSource;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.log.LogFormatUtils;
import org.springframework.util.Assert;

/** Stores events, and relays them on a thread of its own: at once after a commit here, and at intervals for the rest. */
public final class Outbox implements SmartLifecycle {

    private static final Log logger = LogFactory.getLog(Outbox.class);

    /** Starts after the engine and stops before it, so that what is relayed has somewhere to go. */
    private static final int PHASE = SmartLifecycle.DEFAULT_PHASE - 256;

    private static final Duration CONTENDED = Duration.ofMillis(50);
    private static final Duration FIRST_BACKOFF = Duration.ofMillis(100);
    private static final Duration LONGEST_BACKOFF = Duration.ofSeconds(5);

    private final DataSource dataSource;
    private final OutboxTable table;
    private final Relay relay;
    private final Duration pollInterval;
    private final Semaphore wakeUps = new Semaphore(0);
    private final LongAdder relayed = new LongAdder();
    private final LongAdder setAside = new LongAdder();
    private final Tally retries = new Tally(logger);
    private volatile @Nullable Thread worker;

    public Outbox(DataSource dataSource, Relay relay, Duration pollInterval) {
        this.dataSource = dataSource;
        this.table = new OutboxTable(dataSource);
        this.relay = relay;
        this.pollInterval = pollInterval;
    }

    void insert(Command command) {
        table.insert(command.address().path(), new String(CommandJson.write(command), UTF_8));
    }

    void insertOnItsOwn(Command command) {
        OutboxTable.apart(
                dataSource, own -> own.insert(command.address().path(), new String(CommandJson.write(command), UTF_8)));
    }

    void wake() {
        wakeUps.release();
    }

    public long relayed() {
        return relayed.sum();
    }

    public long setAside() {
        return setAside.sum();
    }

    public long retries() {
        return retries.count();
    }

    private void work() {
        Duration backoff = FIRST_BACKOFF;
        try {
            while (Thread.currentThread().equals(worker)) {
                Duration pause;
                try {
                    wakeUps.drainPermits();
                    pause = OutboxTable.apart(dataSource, this::relayBatch);
                    backoff = FIRST_BACKOFF;
                } catch (RuntimeException ex) {
                    retries.add(1, () -> "The outbox could not be relayed, and will be retried: " + ex);
                    Thread.sleep(backoff.toMillis());
                    backoff = Collections.min(List.of(backoff.multipliedBy(2), LONGEST_BACKOFF));
                    continue;
                }
                boolean unused = wakeUps.tryAcquire(pause.toMillis(), TimeUnit.MILLISECONDS);
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns how long to wait before the next batch. */
    private Duration relayBatch(OutboxTable locked) {
        if (!locked.tryLock()) {
            return CONTENDED;
        }
        List<OutboxTable.Row> rows = locked.oldest();
        Map<OutboxTable.Row, CompletableFuture<?>> sent = new LinkedHashMap<>();
        rows.forEach(row -> sent.put(row, send(row)));
        List<OutboxTable.Row> done = new ArrayList<>();
        sent.forEach((row, outcome) -> {
            try {
                outcome.join();
                done.add(row);
            } catch (CompletionException ex) {
                if (ex.getCause() instanceof Relay.UnavailableException || ex.getCause() instanceof TimeoutException) {
                    throw ex;
                }
                String error = LogFormatUtils.formatValue(ex.getCause(), -1, true);
                logger.error("Row " + row.id() + " of the outbox cannot be relayed, and is set aside: " + error);
                locked.setAside(row, error);
                setAside.increment();
            }
        });
        locked.delete(done);
        relayed.add(done.size());
        return rows.isEmpty() ? pollInterval : Duration.ZERO;
    }

    private CompletableFuture<?> send(OutboxTable.Row row) {
        try {
            Assert.isTrue(row.version() == OutboxTable.VERSION, () -> "Its version is " + row.version());
            return relay.send(CommandJson.read(row.service(), row.command().getBytes(UTF_8)));
        } catch (Relay.UnavailableException ex) {
            // Now, and not with the outcomes: a later row must not get through where this one did not.
            throw ex;
        } catch (RuntimeException ex) {
            return CompletableFuture.failedFuture(ex);
        }
    }

    @Override
    public void start() {
        Thread thread = new DaemonThreads("outbox").newThread(this::work);
        worker = thread;
        thread.start();
    }

    /** Without an interrupt, which some drivers answer by closing the database. */
    @Override
    public void stop() {
        Thread thread = worker;
        worker = null;
        wake();
        try {
            requireNonNull(thread).join(LONGEST_BACKOFF.toMillis());
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public boolean isRunning() {
        return worker != null;
    }

    @Override
    public int getPhase() {
        return PHASE;
    }
}
