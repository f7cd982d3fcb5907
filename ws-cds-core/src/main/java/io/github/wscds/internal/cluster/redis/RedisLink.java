package io.github.wscds.internal.cluster.redis;

import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.cluster.Losses;
import io.lettuce.core.RedisCommandExecutionException;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisFuture;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.pubsub.RedisPubSubAdapter;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * One pair of connections to Redis, which is used until anything about it fails. It publishes a probe to itself at a
 * steady pace, since a connection that a firewall or a dead host has swallowed does not close.
 */
final class RedisLink implements AutoCloseable {

    private static final long PROBE_INTERVAL = TimeUnit.SECONDS.toNanos(2);

    private final List<StatefulConnection<?, ?>> connections = new ArrayList<>();
    private final String probeChannel;
    private final Losses losses;
    private final StatefulRedisPubSubConnection<String, byte[]> subscriber;
    private final StatefulRedisConnection<String, byte[]> publisher;
    private volatile long lastHeard = System.nanoTime();
    private long lastProbe = lastHeard;

    RedisLink(
            RedisConnector connector,
            Map<String, Consumer<byte[]>> receivers,
            Map<String, Consumer<byte[]>> patterns,
            String probeChannel,
            Losses losses) {
        this.probeChannel = probeChannel;
        this.losses = losses;
        try {
            subscriber = connector.subscriber();
            connections.add(subscriber);
            // Lettuce calls this on the connection's one event loop thread, which keeps the order.
            subscriber.addListener(new RedisPubSubAdapter<String, byte[]>() {
                @Override
                public void message(String channel, byte[] envelope) {
                    lastHeard = System.nanoTime();
                    receivers.getOrDefault(channel, probe -> {}).accept(envelope);
                }

                @Override
                public void message(String pattern, String channel, byte[] message) {
                    lastHeard = System.nanoTime();
                    requireNonNull(patterns.get(pattern)).accept(message);
                }
            });
            subscriber
                    .sync()
                    .subscribe(Stream.concat(receivers.keySet().stream(), Stream.of(probeChannel))
                            .toArray(String[]::new));
            if (!patterns.isEmpty()) {
                subscriber.sync().psubscribe(patterns.keySet().toArray(String[]::new));
            }
            publisher = connector.publisher(connections::add);
            publisher.setAutoFlushCommands(false);
        } catch (RuntimeException ex) {
            close();
            throw ex;
        }
    }

    /** Publishes in one write, and returns when Redis has answered for all. */
    void publish(List<Backlog.Entry> batch) throws InterruptedException, ExecutionException, TimeoutException {
        List<RedisFuture<Long>> answers = batch.stream()
                .map(entry -> publisher.async().publish(entry.channel(), entry.envelope()))
                .toList();
        publisher.flushCommands();
        for (int i = 0; i < batch.size(); i++) {
            try {
                answers.get(i).get(RedisConnector.TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
            } catch (ExecutionException ex) {
                // Sending again what the access rules forbid would hold up everything behind it for good.
                if (!(ex.getCause() instanceof RedisCommandExecutionException refusal)
                        || !String.valueOf(refusal.getMessage()).startsWith("NOPERM")) {
                    throw ex;
                }
                batch.get(i).settle(refusal);
                losses.add(Losses.Reason.UNSENT, 1, "Redis refused an envelope: " + refusal.getMessage());
            }
        }
    }

    /** Throws if the link has closed or gone silent. */
    void check() throws InterruptedException, ExecutionException, TimeoutException {
        if (!subscriber.isOpen() || !publisher.isOpen()) {
            throw new RedisException("The connection has closed");
        }
        long now = System.nanoTime();
        if (lastProbe - lastHeard > 0) {
            if (now - lastProbe > RedisConnector.TIMEOUT.toNanos()) {
                throw new TimeoutException("The subscription has gone silent");
            }
        } else if (now - lastProbe >= PROBE_INTERVAL) {
            lastProbe = now;
            publish(List.of(new Backlog.Entry(probeChannel, new byte[0], true)));
        }
    }

    @Override
    public void close() {
        connections.forEach(StatefulConnection::close);
    }
}
