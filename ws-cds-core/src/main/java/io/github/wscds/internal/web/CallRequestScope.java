package io.github.wscds.internal.web;

import static java.util.Objects.requireNonNull;

import io.github.wscds.WsCall;
import io.github.wscds.internal.handler.CallScope;
import io.github.wscds.internal.handler.Returns;
import io.github.wscds.internal.identity.KeptValues;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.Scope;
import org.springframework.util.Assert;
import org.springframework.web.context.WebApplicationContext;

/**
 * Gives each call its own request-scoped beans, and leaves every other thread to the request scope that it replaces.
 *
 * <p>It does not set {@code RequestContextHolder}, because much code casts what that holds to the servlet's type.
 */
public final class CallRequestScope implements Scope, CallScope {

    private static final Log logger = LogFactory.getLog(CallRequestScope.class);

    @SuppressWarnings("ThreadLocalUsage") // One per application, as a process may run several.
    private final ThreadLocal<@Nullable Beans> current = new ThreadLocal<>();

    private final Map<String, Function<WsCall, @Nullable Object>> usedByHandshake = new HashMap<>();
    private final @Nullable Scope requests;

    public CallRequestScope(ConfigurableListableBeanFactory beans, KeptValues kept) {
        this.requests = beans.getRegisteredScope(WebApplicationContext.SCOPE_REQUEST);
        for (String name : beans.getBeanDefinitionNames()) {
            if (requests != null
                    && WebApplicationContext.SCOPE_REQUEST.equals(
                            beans.getBeanDefinition(name).getScope())) {
                usedByHandshake.put(
                        name,
                        kept.keep("bean " + name, request -> request.getAttribute(name) == null ? null : Boolean.TRUE));
            }
        }
        if (!usedByHandshake.isEmpty()) {
            beans.registerScope(WebApplicationContext.SCOPE_REQUEST, this);
        }
    }

    @Override
    public boolean appliesTo(Returns returns) {
        return !usedByHandshake.isEmpty();
    }

    @Override
    public Runnable begin(WsCall call) {
        Beans outer = current.get();
        Beans own = new Beans(call, new HashMap<>(), new LinkedHashMap<>());
        current.set(own);
        return () -> {
            List.copyOf(own.destroyers().values()).forEach(CallRequestScope::destroy);
            current.set(outer);
        };
    }

    private static void destroy(Runnable destroyer) {
        try {
            destroyer.run();
        } catch (RuntimeException ex) {
            logger.error("A request-scoped bean of a call could not be destroyed", ex);
        }
    }

    @Override
    public Object get(String name, ObjectFactory<?> factory) {
        Beans own = current.get();
        if (own == null) {
            return requireNonNull(requests).get(name, factory);
        }
        // A handler would trust a new instance to hold what the filter had put into the handshake's, such as a tenant.
        Assert.state(
                usedByHandshake.getOrDefault(name, call -> null).apply(own.call()) == null,
                "A servlet filter uses this request-scoped bean, and no filter runs for a call, so it would be empty");
        Object bean = own.instances().get(name);
        if (bean == null) {
            bean = factory.getObject();
            own.instances().put(name, bean);
        }
        return bean;
    }

    @Override
    public @Nullable Object remove(String name) {
        Beans own = current.get();
        if (own == null) {
            return requireNonNull(requests).remove(name);
        }
        own.destroyers().remove(name);
        return own.instances().remove(name);
    }

    @Override
    public void registerDestructionCallback(String name, Runnable callback) {
        Beans own = current.get();
        if (own == null) {
            requireNonNull(requests).registerDestructionCallback(name, callback);
        } else {
            own.destroyers().put(name, callback);
        }
    }

    @Override
    public @Nullable Object resolveContextualObject(String key) {
        return current.get() == null ? requireNonNull(requests).resolveContextualObject(key) : null;
    }

    private record Beans(WsCall call, Map<String, Object> instances, Map<String, Runnable> destroyers) {}
}
