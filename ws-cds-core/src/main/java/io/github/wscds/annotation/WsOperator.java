package io.github.wscds.annotation;

import io.github.wscds.Operator;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sets how filter layers combine, for a service, an event or a {@link WsBroadcast} handler. An emit overrides the event,
 * the event the service, and the service the {@code ws-cds.operator} properties, whose default is {@link Operator#OR}.
 *
 * <p>Give each attribute one operator, or leave it out to inherit: {@code @WsOperator(include = Operator.AND)}.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface WsOperator {

    /** How the including layers combine. */
    Operator[] include() default {};

    /** How the excluding layers combine. */
    Operator[] exclude() default {};
}
