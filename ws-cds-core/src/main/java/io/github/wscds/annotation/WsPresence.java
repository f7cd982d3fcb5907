package io.github.wscds.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Keeps track of who is online in a service and in each of its contexts, on all nodes. {@code WsFacade.online} tells,
 * and each change is published as a {@code WsPresenceEvent}. Anonymous clients do not count.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface WsPresence {}
