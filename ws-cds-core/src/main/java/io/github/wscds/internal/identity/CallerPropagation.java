package io.github.wscds.internal.identity;

import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ThreadLocalAccessor;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Lets Micrometer's context propagation carry the caller to other threads, from a handler or from an HTTP request. */
public final class CallerPropagation implements AutoCloseable {

    private static final Log logger = LogFactory.getLog(CallerPropagation.class);

    private final Accessor accessor;

    public CallerPropagation(Callers callers) {
        this.accessor = new Accessor(callers);
        ContextRegistry.getInstance().registerThreadLocalAccessor(accessor);
    }

    @Override
    public void close() {
        ContextRegistry.getInstance().removeThreadLocalAccessor(accessor.key());
    }

    private static final class Accessor implements ThreadLocalAccessor<Caller> {

        /** The application's tenant resolver may itself start work that asks for the caller. */
        private static final ThreadLocal<Boolean> RESOLVING = ThreadLocal.withInitial(() -> false);

        private final Callers callers;

        Accessor(Callers callers) {
            this.callers = callers;
        }

        /** The registry serves the whole process, which may run several applications. */
        @Override
        public Object key() {
            return callers;
        }

        @Override
        public @Nullable Caller getValue() {
            Caller current = callers.current();
            if (current != null || Callers.request() == null || RESOLVING.get()) {
                return current;
            }
            RESOLVING.set(true);
            try {
                String tenant = callers.tenant();
                // Without tenants nothing is carried: Spring Security carries the user itself.
                return tenant == null ? null : new Caller.Request(callers.user(), tenant, false);
            } catch (RuntimeException ex) {
                // Most work never emits, and must not fail for a request that has no tenant.
                logger.debug("The tenant of a request is not carried to another thread", ex);
                return null;
            } finally {
                RESOLVING.remove();
            }
        }

        @Override
        public void setValue(Caller caller) {
            callers.setCurrent(
                    caller instanceof Caller.Request request
                            ? new Caller.Request(request.user(), request.tenant(), true)
                            : caller);
        }

        @Override
        public void setValue() {
            callers.setCurrent(null);
        }

        /** A copy must not stay on the request's thread, which will serve other tenants. */
        @Override
        public void restore(Caller previous) {
            callers.setCurrent(previous instanceof Caller.Request request && !request.carried() ? null : previous);
        }
    }
}
