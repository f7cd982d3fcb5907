package io.github.wscds.autoconfigure;

import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.LimitMonitor;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;

/** Publishes the engine's numbers to Micrometer. */
@AutoConfiguration(after = WsCdsAutoConfiguration.class)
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
}
