package io.github.wscds.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sends an event to connections in certain contexts. On an event or a {@link WsBroadcast} handler,
 * it lists them. On a record component, they are that component's value or values, and a null or empty one matches
 * nobody. An instant counts as text like {@code 2024-01-01T00:00:00.000Z}, and an object as its JSON.
 */
@Target({ElementType.TYPE, ElementType.RECORD_COMPONENT, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface WsContext {

    /** The contexts. Leave this out on a component. */
    String[] value() default {};

    /** Keeps an event from connections in certain contexts, even if it includes them. */
    @Target({ElementType.TYPE, ElementType.RECORD_COMPONENT, ElementType.METHOD})
    @Retention(RetentionPolicy.RUNTIME)
    @Documented
    @interface Exclude {

        /** The contexts. Leave this out on a component. */
        String[] value() default {};
    }
}
