package io.github.wscds.autoconfigure;

import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Who is online.
 *
 * @param timeout How long a node may be silent before its users count as offline.
 */
@ConfigurationProperties("ws-cds.presence")
record PresenceProperties(@DefaultValue("15s") Duration timeout) {

    PresenceProperties {
        WsCdsProperties.positive("presence.timeout", timeout.toMillis());
    }
}
