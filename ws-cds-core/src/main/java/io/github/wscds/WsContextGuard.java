package io.github.wscds;

/**
 * Decides whether a client may enter a context that it asks for. A {@code @WsService} bean that implements this
 * interface guards its own service, and any other bean guards all services. Every guard must agree; without one, any
 * context of the client's tenant is open to it.
 */
@FunctionalInterface
public interface WsContextGuard {

    /**
     * Runs like a handler, before the connection is in the context. One refusal, or one exception, leaves the
     * connection's contexts as they were. A refusal is answered with {@code PERMISSION_DENIED}.
     *
     * <p>After a {@code wsAuth} that changes the roles or the claims, it is asked again about the contexts that it has granted, and the connection leaves those
     * for which it refuses or throws.
     */
    boolean mayEnter(WsSocket socket, String context);
}
