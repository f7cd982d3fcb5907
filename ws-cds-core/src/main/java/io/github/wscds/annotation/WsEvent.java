package io.github.wscds.annotation;

import io.github.wscds.WsCall;
import io.github.wscds.WsHandshake;
import io.github.wscds.WsHeaders;
import io.github.wscds.WsSocket;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * On a record, declares an event that the server sends. On a method, handles an event that clients send.
 *
 * <h2>Handlers</h2>
 *
 * <p>A handler is a method of a bean that is neither private nor static. It may block. The messages of one connection
 * are handled one at a time, in order, on a pool thread where the connection's security context, tenant and locale are
 * set. Its parameters mean what they mean in a controller, with the event's data as the body and the handshake as the
 * rest of the request:
 *
 * <ul>
 *   <li>{@link WsSocket}, {@link WsCall}, {@link WsHeaders}, {@link WsHandshake}, {@code HttpHeaders}, {@code Locale},
 *       {@code Principal} or a subtype, and what a {@code WsArgumentResolver} supplies;
 *   <li>those with {@code @RequestHeader}, {@code @CookieValue}, {@code @RequestParam}, {@code @RequestAttribute},
 *       {@code @Value}, {@code @AuthenticationPrincipal} or {@code @CurrentSecurityContext}, which the data cannot set;
 *   <li>{@code Pageable} and {@code Sort}, from the data;
 *   <li>a single record, bean, map or {@code JsonNode}, which takes all of the event's data;
 *   <li>or any number of others, each of which takes the field of its name.
 * </ul>
 *
 * <p>A parameter that names a source which a socket lacks stops startup. Binding is exact and is followed by Jakarta
 * Validation. The return value answers a message that has an id, under the method's {@code @JsonView}, and may be a
 * {@code ResponseEntity}. It may also be a future, a {@code Mono}, a {@code DeferredResult} or a {@code Callable}, or a
 * {@code Publisher} whose items are sent as progress; the connection's next message is then handled without waiting for it.
 *
 * <h2>Lifecycle</h2>
 *
 * <p>{@code wsConnect} runs before a connection's first message. {@code wsDisconnect} runs after its last, and may take
 * {@code code} and {@code reason}. Clients cannot call these two. {@code wsContext} runs after a client has changed its
 * contexts, and may take {@code context}, {@code contexts}, {@code exit} and {@code reset}.
 *
 * <p>Only a {@code WsCloseException} from {@code wsConnect} refuses the client. After any other failure there, a denial by
 * {@code @PreAuthorize} too, it stays connected, unless {@code ws-cds.close-on-error} is set.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface WsEvent {

    /** The name on the wire. The default is the method's name, or the record's with a lower-case first letter. */
    String value() default "";

    /**
     * The {@linkplain WsService#path() path} of the service that the event belongs to. The default is the service that
     * encloses the method or record. With a path, they may be declared anywhere.
     */
    String path() default "";

    /** On a record, a format that replaces the service's for this event. A client that asked for a format keeps it. */
    String format() default "";

    /** On a handler, its deadline, such as {@code 5m}. The default is {@code ws-cds.limits.call-timeout}. */
    String timeout() default "";

    /** On a handler, whether the connection's next messages may be handled while this one still is. */
    boolean concurrent() default false;

    /**
     * On a handler, the type of its answer in the format {@code ws-kit}. The default is the name of the {@code @WsEvent}
     * record that it returns, or else its own name and {@code _RESPONSE}.
     */
    String reply() default "";
}
