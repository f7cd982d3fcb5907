/** The token buckets of {@code @WsRateLimit}, on Bucket4j: in memory, or shared through Redis. */
@NullMarked
package io.github.wscds.internal.ratelimit;

import org.jspecify.annotations.NullMarked;
