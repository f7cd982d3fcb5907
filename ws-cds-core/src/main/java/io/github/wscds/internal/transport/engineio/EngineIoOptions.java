package io.github.wscds.internal.transport.engineio;

import io.github.wscds.internal.limit.LimitMonitor;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;

/**
 * What all sessions share.
 *
 * @param maxPayload the most bytes in one request or WebSocket message
 * @param writers where to go on with work that does not block
 */
public record EngineIoOptions(
        Duration pingInterval,
        Duration pingTimeout,
        long maxPayload,
        ScheduledExecutorService timer,
        Executor writers,
        LimitMonitor monitor) {}
