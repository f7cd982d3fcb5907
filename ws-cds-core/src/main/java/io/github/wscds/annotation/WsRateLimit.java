package io.github.wscds.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Limits how often a user may call a handler, over all of the user's connections, with a token bucket. On a class, it
 * applies to each of its handlers that has none of its own, and on a service also to the calls of its entities, but not
 * to the listeners of {@code WsSocket.on}. A refusal is {@code RESOURCE_EXHAUSTED} with
 * {@code retryAfterMs}. Anonymous clients are told apart by their address.
 *
 * <p>With the Redis adapter all nodes share the bucket. While Redis is down, each node keeps its own.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface WsRateLimit {

    /** The tokens in a full bucket. */
    long capacity();

    /** The time in which an empty bucket fills, token by token, such as {@code 10s}. */
    String per() default "1s";

    /** The tokens that one message takes. */
    long cost() default 1;

    /** Who shares a bucket. */
    Key key() default Key.USER_AND_EVENT;

    /** Who shares a bucket, always within one service and one tenant. */
    enum Key {
        /** All of a user's events whose limits have this key and the same capacity and period. */
        USER,
        /** A user's calls of this event. */
        USER_AND_EVENT
    }
}
