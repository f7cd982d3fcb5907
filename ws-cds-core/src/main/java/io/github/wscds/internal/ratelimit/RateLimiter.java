package io.github.wscds.internal.ratelimit;

import static java.util.Objects.requireNonNullElse;

import io.github.bucket4j.Bandwidth;
import io.github.bucket4j.ConsumptionProbe;
import io.github.wscds.WsCall;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.WsInterceptor;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsRateLimit;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.LimitMonitor;
import java.security.Principal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Enforces one {@link WsRateLimit}. */
public record RateLimiter(Bandwidth bandwidth, long cost, boolean perEvent, Buckets buckets, LimitMonitor monitor)
        implements WsInterceptor {

    public static RateLimiter of(WsRateLimit limit, Duration period, Buckets buckets, LimitMonitor monitor) {
        buckets.prepare();
        Bandwidth bandwidth = Bandwidth.builder()
                .capacity(limit.capacity())
                .refillGreedy(limit.capacity(), period)
                .build();
        return new RateLimiter(
                bandwidth, limit.cost(), limit.key() == WsRateLimit.Key.USER_AND_EVENT, buckets, monitor);
    }

    /** Returns the error for a refusal, rounded up so that a client that waits this long succeeds. */
    public static WsException refusal(ConsumptionProbe probe) {
        long millis = TimeUnit.NANOSECONDS.toMillis(probe.getNanosToWaitForRefill()) + 1;
        return new WsException(WsErrorCode.RESOURCE_EXHAUSTED, "Too many messages")
                .retryAfter(Duration.ofMillis(millis));
    }

    @Override
    public @Nullable Object intercept(WsCall call, Chain chain) throws Exception {
        WsSocket socket = call.socket();
        Principal user = socket.user();
        List<String> key = List.of(
                socket.path(),
                requireNonNullElse(socket.tenant(), ""),
                user != null
                        ? "user " + user.getName()
                        : "address " + socket.handshake().remoteAddress(),
                perEvent ? call.event() : "",
                bandwidth.getCapacity() + "/" + bandwidth.getRefillPeriodNanos());
        ConsumptionProbe probe = buckets.take(key, bandwidth, cost);
        if (!probe.isConsumed()) {
            monitor.exceeded(Limit.USER_RATE, socket, "the message is refused");
            throw refusal(probe);
        }
        return chain.proceed();
    }
}
