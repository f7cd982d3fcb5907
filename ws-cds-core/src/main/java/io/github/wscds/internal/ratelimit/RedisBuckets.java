package io.github.wscds.internal.ratelimit;

import io.github.bucket4j.Bandwidth;
import io.github.bucket4j.BucketConfiguration;
import io.github.bucket4j.ConsumptionProbe;
import io.github.bucket4j.distributed.ExpirationAfterWriteStrategy;
import io.github.bucket4j.distributed.proxy.ProxyManager;
import io.github.bucket4j.redis.lettuce.Bucket4jLettuce;
import io.github.wscds.internal.cluster.redis.RedisConnector;
import io.github.wscds.internal.support.DaemonThreads;
import io.github.wscds.internal.support.Digests;
import io.github.wscds.internal.support.Tally;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.cluster.api.StatefulRedisClusterConnection;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.SimpleAsyncTaskExecutor;

/** Buckets that all nodes share. While Redis does not answer, each node falls back on buckets of its own. */
public final class RedisBuckets implements Buckets, AutoCloseable {

    private static final Log logger = LogFactory.getLog(RedisBuckets.class);

    /** The longest that a handler waits for Redis, once, before the node falls back. */
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private final RedisConnector connector;
    private final String prefix;
    private final Buckets fallback = new LocalBuckets();
    private final Tally fallbacks = new Tally(logger);
    private final AtomicReference<@Nullable Shared> shared = new AtomicReference<>();
    private final AtomicBoolean needed = new AtomicBoolean();
    private volatile boolean closed;

    public RedisBuckets(RedisConnector connector, String prefix) {
        this.connector = connector;
        this.prefix = prefix;
    }

    @Override
    public void prepare() {
        if (needed.compareAndSet(false, true)) {
            connect();
        }
    }

    @Override
    public ConsumptionProbe take(List<String> key, Bandwidth bandwidth, long cost) {
        Shared current = shared.get();
        if (current != null) {
            try {
                return current.buckets()
                        .getProxy(prefix + ":rate:" + Digests.of(key), () -> BucketConfiguration.builder()
                                .addLimit(bandwidth)
                                .build())
                        .tryConsumeAndReturnRemaining(cost);
            } catch (RuntimeException ex) {
                logger.debug("Redis did not answer for a rate limit", ex);
                if (shared.compareAndSet(current, null)) {
                    var unused = current.connection().closeAsync();
                    connectLater();
                }
            }
        }
        fallbacks.add(1, () -> "Redis is unavailable, so a rate limit is counted on this node alone");
        return fallback.take(key, bandwidth, cost);
    }

    private void connect() {
        try {
            StatefulConnection<String, byte[]> connection = connector.commands();
            Bucket4jLettuce.LettuceBasedProxyManagerBuilder<String> builder =
                    connection instanceof StatefulRedisClusterConnection<String, byte[]> cluster
                            ? Bucket4jLettuce.casBasedBuilder(cluster)
                            : Bucket4jLettuce.casBasedBuilder((StatefulRedisConnection<String, byte[]>) connection);
            shared.set(new Shared(
                    connection,
                    builder.requestTimeout(PATIENCE)
                            .expirationAfterWrite(
                                    ExpirationAfterWriteStrategy.basedOnTimeForRefillingBucketUpToMax(PATIENCE))
                            .build()));
        } catch (RuntimeException ex) {
            logger.debug("Redis is unavailable for rate limits", ex);
            connectLater();
        }
    }

    private void connectLater() {
        if (!closed) {
            Executor thread = new SimpleAsyncTaskExecutor(new DaemonThreads("redis-rates"));
            CompletableFuture.delayedExecutor(PATIENCE.toMillis(), TimeUnit.MILLISECONDS, thread)
                    .execute(this::connect);
        }
    }

    /** The connector closes the connection. */
    @Override
    public void close() {
        closed = true;
    }

    private record Shared(StatefulConnection<String, byte[]> connection, ProxyManager<String> buckets) {}
}
