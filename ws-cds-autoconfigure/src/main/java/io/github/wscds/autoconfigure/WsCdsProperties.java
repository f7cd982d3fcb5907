package io.github.wscds.autoconfigure;

import io.github.wscds.Operator;
import io.github.wscds.internal.limit.Limits;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;
import org.springframework.util.unit.DataSize;

/**
 * The {@code ws-cds.*} properties.
 *
 * @param enabled Whether to serve anything. When off, the facade discards what it is given.
 * @param basePath Path that the relative paths of services are appended to.
 * @param format Format of the services that do not name one.
 * @param allowedOrigins Origins, besides the application's own, whose pages may connect. Patterns such as https://*.example.com are allowed.
 * @param emptyInclude Whom an including filter matches when its values turn out null or empty.
 * @param closeOnError Whether an error also closes the connection, with ws-kit's close codes.
 * @param handlerThreads Most threads that run handlers at once. Not used with virtual threads.
 * @param shutdownTimeout Time for handlers to finish and queues to flush at shutdown.
 */
@ConfigurationProperties("ws-cds")
record WsCdsProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("/ws") String basePath,
        @DefaultValue("json") String format,
        @DefaultValue List<String> allowedOrigins,
        @DefaultValue Compression compression,
        @DefaultValue("nobody") EmptyInclude emptyInclude,
        @DefaultValue("false") boolean closeOnError,
        @DefaultValue("200") int handlerThreads,
        @DefaultValue("5s") Duration shutdownTimeout,
        @DefaultValue Operators operator,
        @DefaultValue Roles security,
        @DefaultValue Tenant tenant,
        @DefaultValue Adapter adapter,
        @DefaultValue Bounds limits,
        @DefaultValue Heartbeat heartbeat) {

    WsCdsProperties {
        positive("handler-threads", handlerThreads);
        positive("shutdown-timeout", shutdownTimeout.toMillis());
    }

    Limits toLimits() {
        return new Limits(
                new Limits.Inbound(
                        limits.messageSize.toBytes(),
                        limits.jsonDepth,
                        limits.waitingMessages,
                        limits.waitingBytes.toBytes()),
                new Limits.Outbound(
                        limits.sendBuffer.toBytes(), limits.sendTimeout, limits.slowClient == SlowClient.DROP),
                new Limits.Names(limits.contexts, limits.nameLength),
                new Limits.Timing(heartbeat.interval, heartbeat.timeout, shutdownTimeout),
                new Limits.Calls(limits.messageBurst, limits.messageRate, limits.openCalls, limits.callTimeout),
                new Limits.Caps(limits.connections, limits.connectionsPerUser));
    }

    static void positive(String name, long value) {
        Assert.isTrue(value > 0, () -> "ws-cds." + name + " must be greater than zero");
    }

    enum EmptyInclude {
        NOBODY,
        EVERYONE
    }

    enum AdapterType {
        LOCAL,
        REDIS
    }

    enum SlowClient {
        CLOSE,
        DROP
    }

    /**
     * The compression of frames.
     *
     * @param enabled Whether to agree to permessage-deflate, which saves bandwidth but compresses each event once per recipient.
     */
    record Compression(@DefaultValue("false") boolean enabled) {}

    /**
     * The default operators.
     *
     * @param include How including filter layers combine.
     * @param exclude How excluding filter layers combine.
     */
    record Operators(
            @DefaultValue("or") Operator include,
            @DefaultValue("or") Operator exclude) {}

    /**
     * How clients are identified.
     *
     * @param rolePrefixes Prefixes, besides ROLE_, that make an authority a role, such as SCOPE_.
     * @param queryToken Whether to take a bearer token from the query parameter access_token, which proxies tend to log.
     * @param sessionCheckInterval How often the HTTP session of a connection is read, to find an end of which no event tells.
     */
    record Roles(
            @DefaultValue List<String> rolePrefixes,
            @DefaultValue("false") boolean queryToken,
            @DefaultValue("10s") Duration sessionCheckInterval) {

        Roles {
            positive("security.session-check-interval", sessionCheckInterval.toMillis());
        }
    }

    /**
     * Where tenants come from.
     *
     * @param claim Claim of the user's token that names the tenant. A WsTenantResolver bean takes its place.
     */
    record Tenant(@Nullable String claim) {}

    /**
     * How events reach other nodes.
     *
     * @param type Built-in adapter to use. A WsClusterAdapter bean takes its place.
     * @param prefix Start of the names of the Redis channels. The default is "ws-cds:" and the application's name.
     * @param buffer Most bytes that wait for Redis. Past it, the oldest events are dropped.
     * @param shareRateLimits Whether all nodes share the buckets of WsRateLimit annotations through Redis.
     */
    record Adapter(
            @DefaultValue("local") AdapterType type,
            @Nullable String prefix,
            @DefaultValue("16MB") DataSize buffer,
            @DefaultValue("true") boolean shareRateLimits) {

        Adapter {
            positive("adapter.buffer", buffer.toBytes());
        }

        String prefix(Environment environment) {
            return prefix != null
                    ? prefix
                    : "ws-cds:" + environment.getProperty("spring.application.name", "application");
        }
    }

    /**
     * The limits of one connection.
     *
     * @param messageSize Largest inbound message, in UTF-8 bytes. A larger one closes the connection with 1009.
     * @param jsonDepth Deepest nesting of an inbound JSON message, counting its envelope.
     * @param sendBuffer Most unsent bytes per connection.
     * @param sendTimeout Longest time that one write may take.
     * @param slowClient Whether a client past the send buffer or send timeout is closed with 1013, or loses events.
     * @param waitingMessages Number of messages waiting for a handler at which reading from a connection pauses.
     * @param waitingBytes Size of the messages waiting for a handler at which reading from a connection pauses.
     * @param contexts Most contexts per connection.
     * @param nameLength Most characters in a context or an identifier.
     * @param messageBurst Messages that a connection may send at once.
     * @param messageRate Messages per second that a connection may keep sending.
     * @param openCalls Most calls per connection that wait for their answer.
     * @param callTimeout Time from a call's arrival to its deadline.
     * @param connections Most connections on this node. Zero means any number.
     * @param connectionsPerUser Most connections of one user on this node. Zero means any number.
     */
    record Bounds(
            @DefaultValue("1MB") DataSize messageSize,
            @DefaultValue("100") int jsonDepth,
            @DefaultValue("4MB") DataSize sendBuffer,
            @DefaultValue("10s") Duration sendTimeout,
            @DefaultValue("close") SlowClient slowClient,
            @DefaultValue("256") int waitingMessages,
            @DefaultValue("4MB") DataSize waitingBytes,
            @DefaultValue("1000") int contexts,
            @DefaultValue("1024") int nameLength,
            @DefaultValue("10000") long messageBurst,
            @DefaultValue("5000") long messageRate,
            @DefaultValue("1000") int openCalls,
            @DefaultValue("30s") Duration callTimeout,
            @DefaultValue("0") int connections,
            @DefaultValue("0") int connectionsPerUser) {

        Bounds {
            positive("limits.message-size", messageSize.toBytes());
            positive("limits.json-depth", jsonDepth);
            positive("limits.send-buffer", sendBuffer.toBytes());
            positive("limits.send-timeout", sendTimeout.toMillis());
            positive("limits.waiting-messages", waitingMessages);
            positive("limits.waiting-bytes", waitingBytes.toBytes());
            positive("limits.contexts", contexts);
            positive("limits.message-burst", messageBurst);
            positive("limits.message-rate", messageRate);
            positive("limits.open-calls", openCalls);
            positive("limits.call-timeout", callTimeout.toMillis());
            Assert.isTrue(
                    connections >= 0 && connectionsPerUser >= 0, "ws-cds.limits.connections* must not be negative");
            positive("limits.name-length", nameLength);
        }
    }

    /**
     * How dead connections are found.
     *
     * @param interval Silence after which a client is pinged.
     * @param timeout Time that a client has to answer a ping.
     */
    record Heartbeat(
            @DefaultValue("25s") Duration interval,
            @DefaultValue("20s") Duration timeout) {

        Heartbeat {
            positive("heartbeat.interval", interval.toMillis());
            positive("heartbeat.timeout", timeout.toMillis());
        }
    }
}
