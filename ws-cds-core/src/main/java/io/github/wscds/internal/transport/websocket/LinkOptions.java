package io.github.wscds.internal.transport.websocket;

import java.time.Duration;
import java.util.concurrent.Executor;

/**
 * What all links share.
 *
 * @param messageSize the most bytes that an inbound message may have
 * @param sendTimeout how long the container may block on a frame of its own, such as a pong
 * @param compression whether to agree to {@code permessage-deflate}
 * @param blocking where to run the container's calls that can block
 */
public record LinkOptions(long messageSize, Duration sendTimeout, boolean compression, Executor blocking) {}
