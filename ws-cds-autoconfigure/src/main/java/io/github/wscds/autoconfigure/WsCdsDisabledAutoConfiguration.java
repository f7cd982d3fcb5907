package io.github.wscds.autoconfigure;

import io.github.wscds.WsFacade;
import io.github.wscds.internal.facade.DisabledFacade;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/** Provides a facade that discards everything while {@code ws-cds.enabled} is false. */
@AutoConfiguration
@ConditionalOnBooleanProperty(name = "ws-cds.enabled", havingValue = false)
public final class WsCdsDisabledAutoConfiguration {

    WsCdsDisabledAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean
    WsFacade wsFacade() {
        return new DisabledFacade();
    }
}
