package io.github.wscds.annotation;

import io.github.wscds.WsCall;
import io.github.wscds.WsException;
import io.github.wscds.WsSocket;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a method that deals with an exception from a handler or an interceptor. In a {@link WsService} bean it serves
 * that service, and in any other bean all of them. The service's own come first, and among each the closest type wins.
 *
 * <p>The method takes the exception, and may take {@link WsCall} and {@link WsSocket}. If it returns or throws a
 * {@link WsException}, that is the error. Anything else that it returns answers the call as a handler's result would.
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface WsExceptionHandler {}
