package io.github.wscds.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a service's protocol binding: the schemas of its messages, which come from their Java types, and whatever is
 * declared here. {@code ws-cds.contracts.mode} says what a violation leads to. A mistake in it stops startup.
 *
 * <p>A formula is SpEL that can read {@code message} and {@code previous} (each with {@code type}, {@code direction},
 * which is {@code 'in'} or {@code 'out'}, and {@code payload}), {@code state}, {@code history}, {@code headers} (in
 * lower case) and {@code query}. It may call {@code #matches(text, 'pattern')} and {@code #all(list)}. A formula that
 * fails, or gives anything but true, is violated.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface WsContract {

    /** The state of a new connection. */
    String initial() default "open";

    /**
     * The state machine. An event that triggers any transition is allowed only where one applies. If there are
     * transitions, every event that clients send needs one.
     */
    Transition[] transitions() default {};

    /** Formulas on the handshake, which are checked before {@code wsConnect}. */
    String[] preconditions() default {};

    /** Formulas that hold after each event from the server, and at the end, when the message is {@code wsDisconnect}. */
    String[] postconditions() default {};

    /** Formulas that hold after each event in either direction. */
    String[] invariants() default {};

    /** How many messages {@code history} holds, with the present one as the last. */
    int history() default 16;

    /** Whether it is checked at run time. If not, it serves AsyncAPI and the contract runner alone. */
    boolean enforced() default true;

    /** A step between states. The first one that applies is taken, and is taken back if the event's handler fails. */
    @Documented
    @Retention(RetentionPolicy.RUNTIME)
    @Target({})
    @interface Transition {

        /** The state that it leaves, or {@code "*"} for any. */
        String from() default "*";

        /** The event that triggers it: one that clients send, or else one that the server declares. */
        String on();

        /** The state that it leads to. By default the state stays. */
        String to() default "";

        /** A formula that has to hold for the event. */
        String guard() default "";
    }

    /** On a handler or an event record: a JSON Schema for its data, in place of the derived one. */
    @Documented
    @Retention(RetentionPolicy.RUNTIME)
    @Target({ElementType.METHOD, ElementType.TYPE})
    @interface Schema {

        /** The file, such as {@code classpath:order.json}. It is read as draft 7, with RE2's patterns. */
        String value();
    }
}
