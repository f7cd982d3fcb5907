package io.github.wscds.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Exposes a Spring Data JPA repository on a service, as the calls {@code <name>:create}, {@code read}, {@code readDeep},
 * {@code update}, {@code delete} and {@code list}. No entity is exposed without it. Each call runs in a transaction, and a
 * change is broadcast after the commit as {@code <name>:created}, {@code updated} or {@code deleted}.
 *
 * <p>Clients see the attributes that the application's mapper would write, less those with {@link WsIgnore}. They cannot
 * change keys, associations, or attributes with {@link ReadOnly} or {@link Tenant}.
 *
 * <p>A handler named {@code <name>:<operation>} is a bound operation: its parameter of the entity's type is the row that
 * the key in the data names. It needs the {@link #update()} roles, and what it changes is broadcast.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface WsEntity {

    /** The {@linkplain WsService#path() path} of the service. */
    String path();

    /** The start of the event names. The default is the simple name of the entity's class. */
    String name() default "";

    /** What a broadcast holds, unless the service declares an event of its name. */
    Broadcast broadcast() default Broadcast.KEY;

    /** Whether the connection that made a change hears of it too. */
    boolean broadcastAll() default false;

    /** Roles, of which a client needs one for any call and to hear of changes. The default is all who may connect. */
    String[] read() default {};

    /** Roles, of which a client also needs one to create. */
    String[] create() default {};

    /** Roles, of which a client also needs one to update. */
    String[] update() default {};

    /** Roles, of which a client also needs one to delete. */
    String[] delete() default {};

    /** The most rows that one {@code list} returns. */
    int maxPageSize() default 100;

    /** Whether all tenants share the rows. With tenants on, an entity without a {@link Tenant} attribute has to say so. */
    boolean sharedByTenants() default false;

    /** What the event after a change holds. */
    enum Broadcast {
        /** The key. */
        KEY,
        /** All that {@code read} returns. */
        DATA,
        /** There is no event. */
        NONE
    }

    /** Marks an attribute that clients can read but not write. */
    @Target({ElementType.FIELD, ElementType.METHOD})
    @Retention(RetentionPolicy.RUNTIME)
    @Documented
    @interface ReadOnly {}

    /** Marks the string attribute that holds a row's tenant. It is set at creation, and clients see only their own rows. */
    @Target({ElementType.FIELD, ElementType.METHOD})
    @Retention(RetentionPolicy.RUNTIME)
    @Documented
    @interface Tenant {}
}
