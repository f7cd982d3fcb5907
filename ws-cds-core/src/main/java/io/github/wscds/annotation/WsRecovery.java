package io.github.wscds.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Switches recovery on or off for one service, whatever {@code ws-cds.recovery.enabled} says. With it on, each broadcast
 * carries an offset, and a client that returns with its last one gets what it missed.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface WsRecovery {

    /** Whether the service keeps a history. */
    boolean value() default true;
}
