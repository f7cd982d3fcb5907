package io.github.wscds.autoconfigure;

import io.github.wscds.internal.delivery.RecipientIndex;
import io.github.wscds.internal.facade.Commands;
import io.github.wscds.internal.identity.Callers;
import io.github.wscds.internal.session.HttpSessions;
import io.github.wscds.internal.session.SessionChecker;
import io.github.wscds.internal.session.SessionEnds;
import io.github.wscds.internal.session.SessionIdChanges;
import io.github.wscds.internal.session.SessionListener;
import io.github.wscds.internal.session.StoredSessionEvents;
import io.github.wscds.internal.session.StoredSessionFilter;
import io.github.wscds.spi.WsClusterAdapter;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.session.SessionRepository;
import org.springframework.session.web.http.SessionRepositoryFilter;
import org.springframework.util.function.SingletonSupplier;

/** Closes connections when their HTTP session or its login ends. */
@Configuration(proxyBeanMethods = false)
final class SessionConfiguration {

    @Bean
    SessionEnds wsCdsSessionEnds(RecipientIndex index, Commands commands) {
        return new SessionEnds(index, command -> commands.publish(command, false));
    }

    @Bean
    SessionChecker wsCdsSessionChecker(WsCdsProperties properties, Callers callers) {
        return new SessionChecker(callers.security(), properties.security().sessionCheckInterval());
    }

    @Bean
    HttpSessions wsCdsHttpSessions(SessionEnds ends, SessionChecker checker, Callers callers) {
        return new HttpSessions(ends, checker, callers);
    }

    @Bean
    SessionListener wsCdsSessionListener(ObjectProvider<HttpSessions> sessions) {
        return new SessionListener(SingletonSupplier.of(sessions::getObject)::obtain);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.session.SessionRepository")
    static class SpringSessionConfiguration {

        @Bean
        @Lazy(false)
        StoredSessionEvents wsCdsStoredSessionEvents(
                SessionEnds ends,
                SessionChecker checker,
                Callers callers,
                ObjectProvider<SessionRepository<?>> repositories,
                ObjectProvider<WsClusterAdapter> adapters) {
            SessionRepository<?> repository = repositories.getIfUnique();
            WsClusterAdapter adapter = repository == null ? null : adapters.getIfAvailable();
            StoredSessionEvents events =
                    new StoredSessionEvents(ends, new SessionIdChanges(checker, adapter), callers.security());
            if (repository != null && adapter != null && callers.security().isPresent()) {
                events.shareExpiries(checker, repository);
            }
            return events;
        }

        @Bean
        FilterRegistrationBean<StoredSessionFilter> wsCdsStoredSessionFilter(
                ListableBeanFactory beans, Environment environment, ObjectProvider<StoredSessionEvents> events) {
            FilterRegistrationBean<StoredSessionFilter> registration = new FilterRegistrationBean<>(
                    new StoredSessionFilter(SingletonSupplier.of(events::getObject)::obtain));
            // Right after Spring Session's filter, so that it sees what all others do to a session.
            registration.setOrder(environment.getProperty(
                            "spring.session.servlet.filter-order", Integer.class, SessionRepositoryFilter.DEFAULT_ORDER)
                    + 1);
            registration.setEnabled(beans.getBeanNamesForType(SessionRepository.class, true, false).length > 0);
            return registration;
        }
    }
}
