package io.github.wscds.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sends the events of a service, one event, or the result of a {@link WsBroadcast} handler through the outbox: it is
 * stored in the caller's transaction and relayed after the commit, also after a crash. This needs
 * {@code ws-cds.outbox.enabled=true}.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface WsOutbox {}
