package io.github.wscds.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.stereotype.Component;

/**
 * Makes a class a Spring bean that clients connect to. Its {@link WsEvent} methods handle what they send, and its
 * {@link WsEvent} records describe what they receive.
 *
 * <p>Several beans may share a path. Those that state an attribute must agree on it, and it then holds for all of them.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Component
public @interface WsService {

    /** The value of {@link #requires} that admits anonymous clients, as far as the security filter chain does. */
    String ANYONE = "any";

    /** The value of {@link #requires} that admits every user who is logged in. */
    String AUTHENTICATED = "authenticated-user";

    /**
     * The path under {@code ws-cds.base-path}, or with a leading slash an absolute one. The default comes from the class
     * name: {@code GuestBillingService} is served at {@code /ws/guest-billing}.
     */
    String path() default "";

    /**
     * The format for clients that do not ask for one by its subprotocol: {@code json}, {@code pcp}, {@code cloudevent},
     * {@code generic}, {@code ws-kit}, or the name of a {@code WsFormat} bean. The default is the first of
     * {@link #formats()}, or else {@code ws-cds.format}.
     */
    String format() default "";

    /** The only formats that clients may ask for. The default is all. */
    String[] formats() default {};

    /**
     * Roles, of which a client needs any one to connect. The default is {@link #AUTHENTICATED} with Spring Security,
     * and {@link #ANYONE} without it. Anything but {@link #ANYONE} needs Spring Security.
     */
    String[] requires() default {};
}
