package io.github.wscds.autoconfigure;

import io.github.wscds.internal.cluster.Losses;
import io.github.wscds.internal.cluster.redis.RedisAdapter;
import io.github.wscds.internal.cluster.redis.RedisConnector;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.model.ModelSource;
import io.github.wscds.internal.ratelimit.RedisBuckets;
import io.github.wscds.internal.recovery.RedisStore;
import io.github.wscds.spi.WsClusterAdapter;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.util.ClassUtils;

/** Provides the Redis adapter, the streams for recovery, and their health indicator, for {@code ws-cds.adapter.type=redis}. */
@AutoConfiguration(after = WsCdsAutoConfiguration.class)
@ConditionalOnProperty(name = "ws-cds.adapter.type", havingValue = "redis")
@ConditionalOnBean(ModelSource.class)
@ConditionalOnMissingBean(WsClusterAdapter.class)
@Lazy(false)
public final class WsCdsRedisAutoConfiguration {

    private static final String LETTUCE = "io.lettuce.core.RedisClient";
    private static final String SPRING_DATA =
            "org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory";

    WsCdsRedisAutoConfiguration(ResourceLoader loader) {
        if (!ClassUtils.isPresent(LETTUCE, loader.getClassLoader())
                || !ClassUtils.isPresent(SPRING_DATA, loader.getClassLoader())) {
            throw lettuceIsMissing();
        }
    }

    private static DeclarationException lettuceIsMissing() {
        return new DeclarationException(
                "The property ws-cds.adapter.type",
                "is 'redis', but there is no Lettuce connection factory",
                "Add spring-boot-starter-data-redis, and leave spring.data.redis.client-type at 'lettuce'.");
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = {LETTUCE, SPRING_DATA})
    static class AdapterConfiguration {

        @Bean
        RedisConnector wsCdsRedisConnector(ObjectProvider<RedisConnectionFactory> factory, Environment environment) {
            if (!(factory.getIfAvailable() instanceof LettuceConnectionFactory lettuce)) {
                throw lettuceIsMissing();
            }
            if (Binder.get(environment)
                    .bind("spring.data.redis.masterreplica.nodes", String[].class)
                    .isBound()) {
                throw new DeclarationException(
                        "The property spring.data.redis.masterreplica.nodes",
                        "describes a set-up in which Spring Data Redis cannot publish and subscribe",
                        "Use Sentinel, Cluster, or the address of the master.");
            }
            return new RedisConnector(lettuce);
        }

        @Bean
        @ConditionalOnBooleanProperty(name = "ws-cds.adapter.share-rate-limits", matchIfMissing = true)
        RedisBuckets wsCdsRedisBuckets(RedisConnector connector, RedisAdapter.Settings settings) {
            return new RedisBuckets(connector, settings.prefix());
        }

        @Bean
        RedisAdapter.Settings wsCdsRedisSettings(WsCdsProperties properties, Environment environment) {
            WsCdsProperties.Adapter adapter = properties.adapter();
            if (adapter.prefix() == null && !environment.containsProperty("spring.application.name")) {
                LogFactory.getLog(WsCdsRedisAutoConfiguration.class)
                        .warn(
                                "Set spring.application.name or ws-cds.adapter.prefix. Without them, this application shares its events with every other unnamed one on the same Redis.");
            }
            return new RedisAdapter.Settings(
                    adapter.prefix(environment), adapter.buffer().toBytes(), properties.shutdownTimeout());
        }

        @Bean
        RedisAdapter wsCdsRedisAdapter(
                RedisConnector connector, RedisAdapter.Settings settings, LimitMonitor monitor, Losses losses) {
            return new RedisAdapter(connector, settings, monitor, losses);
        }

        @Bean
        RedisStore wsCdsRedisStore(
                RedisConnector connector,
                RedisAdapter.Settings settings,
                RecoveryProperties recovery,
                LimitMonitor monitor,
                Losses losses) {
            return new RedisStore(connector, settings, recovery.retention(), monitor, losses);
        }

        @Bean
        RedisStatus wsCdsRedisStatus(RedisAdapter adapter, RedisStore streams) {
            return new RedisStatus(adapter, streams);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = {LETTUCE, SPRING_DATA, "org.springframework.boot.health.contributor.HealthIndicator"})
    static class HealthConfiguration {

        @Bean
        @ConditionalOnEnabledHealthIndicator("ws-cds")
        HealthIndicator wsCdsHealthIndicator(RedisStatus status, LimitMonitor monitor, Losses losses) {
            return () -> {
                String problem = status.problem();
                return (problem == null ? Health.up() : Health.down().withDetail("error", problem))
                        .withDetail("waiting", status.waiting())
                        .withDetail("dropped", monitor.count(Limit.ADAPTER_BUFFER) + losses.count(Losses.Reason.UNSENT))
                        .withDetail("missed", losses.count(Losses.Reason.MISSED))
                        .withDetail("skipped", losses.count(Losses.Reason.SKIPPED))
                        .build();
            };
        }
    }
}
