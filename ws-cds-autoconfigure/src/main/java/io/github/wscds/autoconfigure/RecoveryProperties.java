package io.github.wscds.autoconfigure;

import io.github.wscds.internal.recovery.Retention;
import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The history from which returning clients get what they missed.
 *
 * @param enabled Whether services keep a history, unless they have @WsRecovery.
 * @param maxCount Most events in the history of one service.
 * @param maxSize Most JSON text in a node's copy of the history of one service.
 * @param maxAge How long an event stays in the history.
 */
@ConfigurationProperties("ws-cds.recovery")
record RecoveryProperties(
        @DefaultValue("false") boolean enabled,
        @DefaultValue("10000") int maxCount,
        @DefaultValue("32MB") DataSize maxSize,
        @DefaultValue("5m") Duration maxAge) {

    RecoveryProperties {
        WsCdsProperties.positive("recovery.max-count", maxCount);
        WsCdsProperties.positive("recovery.max-size", maxSize.toBytes());
        WsCdsProperties.positive("recovery.max-age", maxAge.toMillis());
    }

    Retention retention() {
        return new Retention(maxCount, maxSize.toBytes(), maxAge);
    }
}
