package io.github.wscds.autoconfigure;

import io.github.wscds.internal.cluster.Losses;
import io.github.wscds.internal.cluster.redis.RedisAdapter;
import io.github.wscds.internal.cluster.redis.RedisConnector;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.recovery.RedisStore;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;

/** Keeps the history of services with recovery in Redis, when that is the adapter. */
@AutoConfiguration(after = WsCdsRedisAutoConfiguration.class)
@ConditionalOnClass(name = "io.lettuce.core.RedisClient")
@ConditionalOnBean(RedisConnector.class)
public final class WsCdsRecoveryAutoConfiguration {

    WsCdsRecoveryAutoConfiguration() {}

    @Bean
    RedisStore wsCdsRedisStore(
            RedisConnector connector,
            WsCdsProperties properties,
            RecoveryProperties recovery,
            Environment environment,
            LimitMonitor monitor,
            Losses losses) {
        WsCdsProperties.Adapter adapter = properties.adapter();
        return new RedisStore(
                connector,
                new RedisAdapter.Settings(
                        adapter.prefix(environment), adapter.buffer().toBytes(), properties.shutdownTimeout()),
                recovery.retention(),
                monitor,
                losses);
    }
}
