package io.github.wscds.autoconfigure;

import io.github.wscds.internal.cluster.Losses;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.LimitMonitor;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Locale;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;

/** Publishes the engine's numbers to Micrometer. */
@AutoConfiguration(after = {WsCdsAutoConfiguration.class, WsCdsClusterAutoConfiguration.class})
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
}
