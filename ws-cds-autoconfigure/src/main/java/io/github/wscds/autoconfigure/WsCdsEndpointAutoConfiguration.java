package io.github.wscds.autoconfigure;

import io.github.wscds.internal.dispatch.Catalog;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.support.Telemetry;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;

/** Provides the Actuator endpoint {@code wscds}. */
@AutoConfiguration(after = WsCdsServerAutoConfiguration.class)
@ConditionalOnClass(name = "org.springframework.boot.actuate.endpoint.annotation.Endpoint")
@ConditionalOnBean(Engine.class)
public final class WsCdsEndpointAutoConfiguration {

    WsCdsEndpointAutoConfiguration() {}

    @Bean
    ServicesEndpoint wsCdsEndpoint(Catalog catalog, Engine engine, Telemetry telemetry) {
        return new ServicesEndpoint(catalog, engine, telemetry);
    }
}
