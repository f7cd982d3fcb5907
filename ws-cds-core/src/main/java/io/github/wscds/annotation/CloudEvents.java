package io.github.wscds.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Maps an event to CloudEvents. On a record, it fixes attributes; these override components, and those override format
 * headers. On a handler, {@link #type()} claims the events of that type, and other values replace those that arrive.
 *
 * <p>A record with a component {@code specversion}, or with {@code type}, {@code source} and {@code data}, needs no
 * annotation: it is the whole CloudEvent.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface CloudEvents {

    /** The {@code type}. The default is the simple name of the service's class, a dot, and the event's name. */
    String type() default "";

    /** The {@code source}. The default is the simple name of the service's class. */
    String source() default "";

    /** The {@code subject}. */
    String subject() default "";

    /**
     * Any attribute, extensions included. On a record or handler it has a fixed value. On a component or parameter it is
     * that one's value, and is no part of the data.
     */
    @Target({ElementType.TYPE, ElementType.METHOD, ElementType.RECORD_COMPONENT, ElementType.PARAMETER})
    @Retention(RetentionPolicy.RUNTIME)
    @Documented
    @Repeatable(Attribute.List.class)
    @interface Attribute {

        /** Lower-case letters and digits. The default is the name of the component or parameter. */
        String name() default "";

        /** The fixed value, if it is a string. */
        String value() default "";

        /** The fixed value as JSON, such as {@code 5} or {@code true}. */
        String json() default "";

        /** Holds repeated annotations. */
        @Target({ElementType.TYPE, ElementType.METHOD, ElementType.RECORD_COMPONENT, ElementType.PARAMETER})
        @Retention(RetentionPolicy.RUNTIME)
        @Documented
        @interface List {

            /** The annotations. */
            Attribute[] value();
        }
    }
}
