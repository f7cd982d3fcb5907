package io.github.wscds.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * An attribute for the generic format, or for one of the application's own. On a record or handler it has a fixed value.
 * On a component or parameter it is that one's value, and is no part of the data.
 */
@Target({ElementType.TYPE, ElementType.METHOD, ElementType.RECORD_COMPONENT, ElementType.PARAMETER})
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Repeatable(WsFormatAttribute.List.class)
public @interface WsFormatAttribute {

    /** The name of the format. */
    String format() default "generic";

    /** The name of the attribute. The default is the name of the component or parameter. */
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
        WsFormatAttribute[] value();
    }
}
