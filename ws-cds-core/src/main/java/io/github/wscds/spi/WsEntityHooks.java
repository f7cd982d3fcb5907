package io.github.wscds.spi;

import io.github.wscds.Audience;
import io.github.wscds.WsCall;
import io.github.wscds.WsSocket;
import org.jspecify.annotations.Nullable;
import org.springframework.data.jpa.domain.Specification;

/**
 * The application's part in the calls of one {@code @WsEntity}. All methods run in the call's transaction, and an exception
 * rolls it back. It is a bean, which is found by its type argument, and needs Spring Data JPA.
 *
 * @param <T> the entity
 */
public interface WsEntityHooks<T> {

    /**
     * Returns the rows that a client may see and change. To it, no others exist, and a create or update that would leave
     * a row outside is refused. Whoever overrides this also says who hears of a change: in {@link #audience}, by a declared
     * event with filters, or by broadcasting nothing.
     */
    default Specification<T> restrict(WsSocket socket) {
        return Specification.unrestricted();
    }

    /** Returns who hears of a change to a row, in place of the read roles, or null to leave that to them. */
    default @Nullable Audience audience(T entity) {
        return null;
    }

    /** Runs once the client's values are set, before validation. */
    default void before(Change change, T entity, WsCall call) {}

    /** Runs once the change is written, before the commit. */
    default void after(Change change, T entity, WsCall call) {}

    /** The kinds of change. A bound operation counts as an update. */
    enum Change {
        /** A row is added. */
        CREATE,
        /** A row is changed. */
        UPDATE,
        /** A row is removed. */
        DELETE
    }
}
