package io.github.wscds.annotation;

import io.github.wscds.WsInterceptor;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Adds interceptors to a handler, or on a {@link WsService} class to everything that clients send to its path. They run
 * in the order given. Each class is instantiated once, with its dependencies injected; it must not also be a bean, since
 * a bean would apply to all services.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface WsIntercept {

    /** The interceptors. */
    Class<? extends WsInterceptor>[] value();
}
