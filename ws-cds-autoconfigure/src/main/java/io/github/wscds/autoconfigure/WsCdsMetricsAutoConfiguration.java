package io.github.wscds.autoconfigure;

import io.github.wscds.internal.cluster.Losses;
import io.github.wscds.internal.cluster.redis.RedisAdapter;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.model.ModelSource;
import io.github.wscds.internal.support.Telemetry;
import io.github.wscds.internal.transaction.Outbox;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.BaseUnits;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Locale;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Publishes the engine's numbers to Micrometer. */
@AutoConfiguration(
        after = {
            WsCdsAutoConfiguration.class,
            WsCdsClusterAutoConfiguration.class,
            WsCdsServerAutoConfiguration.class,
            WsCdsTransactionAutoConfiguration.class
        })
@ConditionalOnClass(MeterBinder.class)
@ConditionalOnBean(LimitMonitor.class)
public final class WsCdsMetricsAutoConfiguration {

    WsCdsMetricsAutoConfiguration() {}

    @Bean
    MeterBinder wsCdsLimitMetrics(LimitMonitor monitor) {
        return registry -> {
            for (Limit limit : Limit.values()) {
                FunctionCounter.builder("ws.cds.limit.exceeded", monitor, counts -> counts.count(limit))
                        .description("Times that a limit was exceeded")
                        .tag("limit", limit.property())
                        .register(registry);
            }
        };
    }

    @Bean
    @ConditionalOnBean(Losses.class)
    MeterBinder wsCdsClusterMetrics(Losses losses) {
        return registry -> {
            for (Losses.Reason reason : Losses.Reason.values()) {
                FunctionCounter.builder("ws.cds.cluster.lost", losses, counts -> counts.count(reason))
                        .description("Envelopes that did not get from one node to another")
                        .tag("reason", reason.name().toLowerCase(Locale.ROOT))
                        .register(registry);
            }
        };
    }

    @Bean
    @ConditionalOnBean(Engine.class)
    MeterBinder wsCdsServiceMetrics(ModelSource models, Engine engine, Telemetry telemetry) {
        return registry -> models.get().services().keySet().forEach(path -> {
            Tags tags = Tags.of("service", path);
            Telemetry.Counts counts = telemetry.of(path);
            registry.gauge("ws.cds.connections", tags, engine, all -> all.connectionCount(path));
            Gauge.builder("ws.cds.queued.bytes", engine, all -> all.queuedBytes(path))
                    .tags(tags)
                    .baseUnit(BaseUnits.BYTES)
                    .register(registry);
            registry.more().counter("ws.cds.messages.received", tags, counts.received());
            registry.more().counter("ws.cds.broadcasts", tags, counts.broadcasts());
            registry.more().counter("ws.cds.recipients", tags, counts.recipients());
            counts.closes()
                    .forEach((code, count) -> registry.more().counter("ws.cds.closes", tags.and("code", code), count));
        });
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "io.lettuce.core.RedisClient")
    @ConditionalOnBean(RedisAdapter.class)
    static class RedisMetrics {

        @Bean
        MeterBinder wsCdsRedisMetrics(RedisStatus status) {
            return registry -> {
                registry.gauge("ws.cds.redis.connected", status, redis -> redis.problem() == null ? 1 : 0);
                registry.gauge("ws.cds.redis.waiting", status, RedisStatus::waiting);
            };
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.jdbc.core.JdbcTemplate")
    @ConditionalOnBean(Outbox.class)
    static class OutboxMetrics {

        @Bean
        MeterBinder wsCdsOutboxMetrics(Outbox outbox) {
            return registry -> {
                registry.more().counter("ws.cds.outbox.relayed", Tags.empty(), outbox, Outbox::relayed);
                registry.more().counter("ws.cds.outbox.retries", Tags.empty(), outbox, Outbox::retries);
                registry.more().counter("ws.cds.outbox.poisoned", Tags.empty(), outbox, Outbox::setAside);
            };
        }
    }
}
