package io.github.wscds.internal.identity;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.security.core.session.SessionInformation;
import org.springframework.security.core.session.SessionRegistry;
import org.springframework.security.core.session.SessionRegistryImpl;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.session.ConcurrentSessionFilter;
import org.springframework.util.function.SingletonSupplier;

/** Spring Security's session registries. They mark a session as expired and tell nobody, leaving the rest to its next request. */
public final class SessionRegistries {

    /** The filter has no getter for it, and the registry that {@code maximumSessions} creates is no bean. */
    private static final String REGISTRY_FIELD = "sessionRegistry";

    private final SingletonSupplier<List<SessionRegistry>> all;

    public SessionRegistries(BeanFactory beans) {
        this.all = SingletonSupplier.of(() -> Stream.concat(
                        beans.getBeanProvider(SessionRegistry.class).stream(),
                        beans.getBeanProvider(SecurityFilterChain.class).stream()
                                .flatMap(chain -> chain.getFilters().stream())
                                .filter(ConcurrentSessionFilter.class::isInstance)
                                .map(filter -> (SessionRegistry) requireNonNull(
                                        new DirectFieldAccessor(filter).getPropertyValue(REGISTRY_FIELD))))
                .distinct()
                .toList());
    }

    boolean isExpired(String id) {
        return all.obtain().stream()
                .map(registry -> registry.getSessionInformation(id))
                .anyMatch(session -> session != null && session.isExpired());
    }

    List<String> expiredInMemory() {
        return all.obtain().stream()
                .filter(SessionRegistryImpl.class::isInstance)
                .flatMap(registry -> registry.getAllPrincipals().stream()
                        .flatMap(user -> registry.getAllSessions(user, true).stream()))
                .filter(SessionInformation::isExpired)
                .map(SessionInformation::getSessionId)
                .toList();
    }
}
