package io.github.wscds.autoconfigure;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.Assert;

/**
 * The {@code ws-cds.socket-io.*} properties.
 *
 * @param enabled Whether to serve the services over Socket.IO too.
 * @param path Path of the Socket.IO endpoint.
 * @param connectTimeout Longest time that a session may be in no namespace.
 * @param maxPending Most sessions on this node that are in no namespace.
 */
@ConfigurationProperties("ws-cds.socket-io")
record SocketIoProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("/socket.io/") String path,
        @DefaultValue("45s") Duration connectTimeout,
        @DefaultValue("10000") int maxPending,
        @DefaultValue Bridge redis) {

    SocketIoProperties {
        Assert.isTrue(
                path.startsWith("/") && path.length() > 1, "ws-cds.socket-io.path must be a path such as /socket.io/");
        WsCdsProperties.positive("socket-io.connect-timeout", connectTimeout.toMillis());
        WsCdsProperties.positive("socket-io.max-pending", maxPending);
    }

    /**
     * The exchange with Node.
     *
     * @param enabled Whether to exchange events with Node's Socket.IO through Redis.
     * @param key Prefix of the channels of Node's Redis adapter.
     * @param tenant Tenant whose events are exchanged. An application with tenants has to name one.
     */
    record Bridge(
            @DefaultValue("false") boolean enabled,
            @DefaultValue("socket.io") String key,
            @Nullable String tenant) {}
}
