package io.github.wscds.autoconfigure;

import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.sql.init.DatabaseInitializationMode;

/**
 * The {@code ws-cds.outbox.*} properties.
 *
 * @param enabled Whether to keep an outbox in the application's data source.
 * @param initializeSchema When to create the outbox's tables.
 * @param schema Location of the script that creates them.
 * @param pollInterval How often to look for rows that no commit on this node has announced.
 */
@ConfigurationProperties("ws-cds.outbox")
record OutboxProperties(
        @DefaultValue("false") boolean enabled,
        @DefaultValue("embedded") DatabaseInitializationMode initializeSchema,

        @DefaultValue("classpath:io/github/wscds/outbox/schema-@@platform@@.sql")
        String schema,

        @DefaultValue("1s") Duration pollInterval) {

    OutboxProperties {
        WsCdsProperties.positive("outbox.poll-interval", pollInterval.toMillis());
    }
}
