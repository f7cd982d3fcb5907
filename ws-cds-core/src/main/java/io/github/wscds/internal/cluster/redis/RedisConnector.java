package io.github.wscds.internal.cluster.redis;

import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.cluster.ClusterClientOptions;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.cluster.api.StatefulRedisClusterConnection;
import io.lettuce.core.cluster.models.partitions.RedisClusterNode;
import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.codec.RedisCodec;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.redis.connection.RedisConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceClientConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;

/**
 * Opens connections to the application's Redis. It has a client of its own, with the application's address,
 * credentials and TLS settings, because it needs short timeouts and does its own reconnecting.
 */
public final class RedisConnector implements AutoCloseable {

    /** How long Redis may take to answer anything, the handshake included. */
    public static final Duration TIMEOUT = Duration.ofSeconds(5);

    private static final RedisCodec<String, byte[]> CODEC = RedisCodec.of(StringCodec.UTF8, ByteArrayCodec.INSTANCE);

    private final LettuceConnectionFactory factory;
    private final AtomicInteger attempts = new AtomicInteger();

    public RedisConnector(LettuceConnectionFactory application) {
        RedisConfiguration address = Stream.<@Nullable RedisConfiguration>of(
                        application.getClusterConfiguration(),
                        application.getSentinelConfiguration(),
                        application.getSocketConfiguration())
                .filter(Objects::nonNull)
                .findFirst()
                .orElseGet(application::getStandaloneConfiguration);
        this.factory = new LettuceConnectionFactory(
                address, adjust(application.getClientConfiguration(), application.isClusterAware()));
        factory.afterPropertiesSet();
    }

    private static LettuceClientConfiguration adjust(LettuceClientConfiguration application, boolean cluster) {
        LettuceClientConfiguration.LettuceClientConfigurationBuilder builder =
                LettuceClientConfiguration.builder().commandTimeout(TIMEOUT);
        if (application.isUseSsl()) {
            LettuceClientConfiguration.LettuceSslClientConfigurationBuilder ssl =
                    builder.useSsl().verifyPeer(application.getVerifyMode());
            if (application.isStartTls()) {
                ssl.startTls();
            }
        }
        application.getClientResources().ifPresent(builder::clientResources);
        application.getClientName().ifPresent(builder::clientName);
        application.getRedisCredentialsProviderFactory().ifPresent(builder::redisCredentialsProviderFactory);
        ClientOptions options = application.getClientOptions().orElseGet(ClientOptions::create);
        ClientOptions.Builder changed = cluster && !(options instanceof ClusterClientOptions)
                ? ClusterClientOptions.builder(options)
                : options.mutate();
        return builder.clientOptions(changed.autoReconnect(false)
                        .socketOptions(options.getSocketOptions()
                                .mutate()
                                .connectTimeout(TIMEOUT)
                                .build())
                        .build())
                .build();
    }

    /** Opens a connection for commands with keys. It is not reopened when it breaks. */
    public StatefulConnection<String, byte[]> commands() {
        if (factory.getRequiredNativeClient() instanceof RedisClusterClient cluster) {
            cluster.refreshPartitions();
            return cluster.connect(CODEC);
        }
        return ((RedisClient) factory.getRequiredNativeClient()).connect(CODEC);
    }

    /** With Sentinel, each call asks anew who the master is. */
    StatefulRedisPubSubConnection<String, byte[]> subscriber() {
        if (factory.getRequiredNativeClient() instanceof RedisClusterClient cluster) {
            cluster.refreshPartitions();
            return cluster.connectPubSub(CODEC);
        }
        return ((RedisClient) factory.getRequiredNativeClient()).connectPubSub(CODEC);
    }

    /**
     * Opens a connection to publish on. In a Cluster any node passes a message on to all, so this sticks to one, which
     * keeps the order and does not depend on who owns a slot. Each call tries the next node.
     *
     * @param closer is given what has to be closed in the end
     */
    StatefulRedisConnection<String, byte[]> publisher(Consumer<StatefulConnection<?, ?>> closer) {
        if (factory.getRequiredNativeClient() instanceof RedisClusterClient cluster) {
            StatefulRedisClusterConnection<String, byte[]> all = cluster.connect(CODEC);
            closer.accept(all);
            List<RedisClusterNode> nodes = all.getPartitions().stream()
                    .filter(node ->
                            !node.is(RedisClusterNode.NodeFlag.FAIL) && !node.is(RedisClusterNode.NodeFlag.NOADDR))
                    .toList();
            return all.getConnection(nodes.get(Math.floorMod(attempts.getAndIncrement(), nodes.size()))
                    .getNodeId());
        }
        StatefulRedisConnection<String, byte[]> connection =
                ((RedisClient) factory.getRequiredNativeClient()).connect(CODEC);
        closer.accept(connection);
        return connection;
    }

    @Override
    public void close() {
        factory.destroy();
    }
}
