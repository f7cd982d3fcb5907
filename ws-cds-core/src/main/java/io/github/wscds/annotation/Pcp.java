package io.github.wscds.annotation;

import io.github.wscds.ODataPath;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Maps an event to SAP's Push Channel Protocol. On a record, it fixes parts of the frame; format headers override these,
 * and these override components. On a handler, {@link #action()} claims the frames with that {@code pcp-action}.
 *
 * <p>All other components and parameters are fields of their names.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface Pcp {

    /** The {@code pcp-action}. The default is {@code MESSAGE} for a record, and the event's name for a handler. */
    String action() default "";

    /** The {@code pcp-event}. See {@link Event} to send the event's own name. */
    String event() default "";

    /** The {@code pcp-channel}. */
    String channel() default "";

    /** The body. */
    String body() default "";

    /** Marks the component or parameter that is the body. Bytes travel as Base64, and an object as JSON. */
    @Target({ElementType.RECORD_COMPONENT, ElementType.PARAMETER})
    @Retention(RetentionPolicy.RUNTIME)
    @Documented
    @interface Body {}

    /** Marks the component or parameter that is the {@code pcp-action}. */
    @Target({ElementType.RECORD_COMPONENT, ElementType.PARAMETER})
    @Retention(RetentionPolicy.RUNTIME)
    @Documented
    @interface Action {}

    /** Marks the component or parameter that is the {@code pcp-channel}. */
    @Target({ElementType.RECORD_COMPONENT, ElementType.PARAMETER})
    @Retention(RetentionPolicy.RUNTIME)
    @Documented
    @interface Channel {}

    /** Marks the component or parameter that is the {@code pcp-event}. On a record, sends the event's name as that. */
    @Target({ElementType.TYPE, ElementType.RECORD_COMPONENT, ElementType.PARAMETER})
    @Retention(RetentionPolicy.RUNTIME)
    @Documented
    @interface Event {}

    /**
     * Makes a record a Fiori Elements side effect. It needs a component {@code sideEffectSource}, which {@link ODataPath}
     * can build. The channel defaults to {@code sideeffects}; a client that names channels in the query parameter
     * {@code sideEffects} gets the side effects of those only.
     */
    @Target(ElementType.TYPE)
    @Retention(RetentionPolicy.RUNTIME)
    @Documented
    @interface SideEffect {}
}
