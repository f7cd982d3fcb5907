package io.github.wscds.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sends an event to the connections of the user who emits it. On a boolean component, it does so when the flag is true,
 * and adds no filter otherwise. Where there is no current user, it matches nobody.
 */
@Target({ElementType.TYPE, ElementType.RECORD_COMPONENT, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface WsCurrentUser {

    /** Keeps an event from the connections of the user who emits it; on a boolean component, when the flag is true. */
    @Target({ElementType.TYPE, ElementType.RECORD_COMPONENT, ElementType.METHOD})
    @Retention(RetentionPolicy.RUNTIME)
    @Documented
    @interface Exclude {}
}
