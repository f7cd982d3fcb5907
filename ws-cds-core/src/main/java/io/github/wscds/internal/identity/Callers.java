package io.github.wscds.internal.identity;

import io.github.wscds.WsConnection;
import io.github.wscds.WsTenantResolver;
import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.context.i18n.LocaleContext;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.context.i18n.SimpleLocaleContext;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.ServletServerHttpRequest;
import org.springframework.util.StringUtils;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Knows on whose behalf the current thread runs: a connection in its handler, an HTTP request, or nobody. */
public final class Callers {

    private static final String LOG_KEY = "wsConnection";

    @SuppressWarnings("ThreadLocalUsage") // One per application, as a process may run several.
    private final ThreadLocal<@Nullable Caller> current = new ThreadLocal<>();

    private final Security security;
    private final Supplier<@Nullable WsTenantResolver> tenants;

    /** The resolver is looked up late, so that it may itself depend on beans that emit. */
    public Callers(Security security, Supplier<@Nullable WsTenantResolver> tenants) {
        this.security = security;
        this.tenants = tenants;
    }

    /** Runs application code for a connection, with its identity, tenant and locale set until the code ends. */
    public void runAs(WsConnection socket, Login login, Runnable task) {
        Runnable leave = enter(socket, login);
        try {
            task.run();
        } finally {
            leave.run();
        }
    }

    /** Sets a connection's identity, tenant and locale on this thread, and returns what restores the thread. */
    public Runnable enter(WsConnection socket, Login login) {
        Caller previous = current.get();
        LocaleContext previousLocale = LocaleContextHolder.getLocaleContext();
        current.set(new Caller.Client(socket, login));
        LocaleContextHolder.setLocaleContext(
                new SimpleLocaleContext(socket.handshake().locale()));
        String previousId = MDC.get(LOG_KEY);
        MDC.put(LOG_KEY, socket.id().toString());
        Runnable leave = security.enter(login);
        return () -> {
            leave.run();
            if (previousId == null) {
                MDC.remove(LOG_KEY);
            } else {
                MDC.put(LOG_KEY, previousId);
            }
            LocaleContextHolder.setLocaleContext(previousLocale);
            current.set(previous);
        };
    }

    public @Nullable WsConnection socket() {
        return current.get() instanceof Caller.Client client ? client.socket() : null;
    }

    /** Returns the login that the running handler began with, or null outside a handler. */
    public @Nullable Login login() {
        return current.get() instanceof Caller.Client client ? client.login() : null;
    }

    @Nullable Caller current() {
        return current.get();
    }

    void setCurrent(@Nullable Caller caller) {
        current.set(caller);
    }

    public @Nullable Principal user() {
        Caller caller = current.get();
        return caller != null ? caller.user() : security.currentUser(request());
    }

    public boolean hasTenants() {
        return tenants.get() != null;
    }

    /** Returns the tenant of the running handler or HTTP request, or null if there is none. */
    public @Nullable String tenant() {
        Caller caller = current.get();
        if (caller != null) {
            return caller.tenant();
        }
        HttpServletRequest request = hasTenants() ? request() : null;
        return request == null ? null : tenantOf(user(), new ServletServerHttpRequest(request).getHeaders());
    }

    public @Nullable String tenantOf(@Nullable Principal user, HttpHeaders headers) {
        if (user instanceof PresetTenant preset && preset.presetTenant() != null) {
            return preset.presetTenant();
        }
        WsTenantResolver resolver = tenants.get();
        String tenant = resolver == null ? null : resolver.resolve(user, headers);
        return StringUtils.hasLength(tenant) ? tenant : null;
    }

    static @Nullable HttpServletRequest request() {
        return RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes attributes
                ? attributes.getRequest()
                : null;
    }

    public Security security() {
        return security;
    }
}
