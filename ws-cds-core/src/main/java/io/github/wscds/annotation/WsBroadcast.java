package io.github.wscds.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Emits what a handler returns, unless that is null. The sender is among the recipients. Filter annotations on the
 * method apply, and so do those of a declared event of this name and those on the returned object's type.
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface WsBroadcast {

    /** The name of the event to emit. */
    String value();
}
