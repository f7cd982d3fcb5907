package io.github.wscds.annotation;

import io.github.wscds.WsRawHandler;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.stereotype.Component;

/**
 * Makes a {@link WsRawHandler} a Spring bean that clients connect to, for a protocol without an event envelope. It has
 * the handshake, the order and the limits of a {@link WsService}.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Component
public @interface WsRawEndpoint {

    /** The path, as for a {@linkplain WsService#path() service}. It may have variables: {@code files/{name}}. */
    String path();

    /** Who may connect, as for a {@linkplain WsService#requires() service}. */
    String[] requires() default {};
}
