package io.github.wscds.autoconfigure;

import io.github.wscds.WsIdentifierResolver;
import io.github.wscds.internal.delivery.RecipientIndex;
import io.github.wscds.internal.dispatch.Contexts;
import io.github.wscds.internal.dispatch.Dispatcher;
import io.github.wscds.internal.dispatch.Engine;
import io.github.wscds.internal.dispatch.Failures;
import io.github.wscds.internal.dispatch.Gate;
import io.github.wscds.internal.dispatch.Node;
import io.github.wscds.internal.dispatch.Router;
import io.github.wscds.internal.dispatch.Services;
import io.github.wscds.internal.dispatch.Threads;
import io.github.wscds.internal.facade.Emitter;
import io.github.wscds.internal.format.Formats;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.handler.ArgumentValidator;
import io.github.wscds.internal.handler.HandlerFactory;
import io.github.wscds.internal.identity.Callers;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.limit.Limits;
import io.github.wscds.internal.model.FilterValues;
import io.github.wscds.internal.model.ModelSource;
import io.github.wscds.internal.transport.OriginPolicy;
import io.github.wscds.internal.transport.websocket.LinkOptions;
import io.github.wscds.internal.transport.websocket.LoginRedirectFilter;
import io.github.wscds.internal.transport.websocket.UpgradeMapping;
import io.github.wscds.internal.transport.websocket.Upgrader;
import io.github.wscds.spi.WsArgumentResolver;
import jakarta.validation.Validator;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.thread.Threading;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/** Configures the way in: the engine, and the WebSocket transport on the application's own port. */
@AutoConfiguration(after = WsCdsAutoConfiguration.class)
@ConditionalOnBean(ModelSource.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public final class WsCdsServerAutoConfiguration {

    WsCdsServerAutoConfiguration() {}

    @Bean
    Threads wsCdsThreads(WsCdsProperties properties, Environment environment) {
        return new Threads(properties.handlerThreads(), Threading.VIRTUAL.isActive(environment));
    }

    @Bean
    HandlerFactory wsCdsHandlerFactory(
            ConfigurableListableBeanFactory beans,
            Payloads payloads,
            Callers callers,
            ObjectProvider<Validator> validator,
            ObjectProvider<WsArgumentResolver> resolvers) {
        List<WsArgumentResolver> all = Stream.concat(
                        resolvers.orderedStream(), callers.security().argumentResolvers().stream())
                .toList();
        return new HandlerFactory(beans, payloads, new ArgumentValidator(validator.getIfUnique()), all);
    }

    @Bean
    Services wsCdsServices(ModelSource models, Formats formats, HandlerFactory handlers, BeanFactory beans) {
        return new Services(models, formats, handlers, beans);
    }

    @Bean
    Gate wsCdsGate(
            Callers callers, ObjectProvider<WsIdentifierResolver> identifiers, Limits limits, LimitMonitor monitor) {
        return new Gate(callers, identifiers.getIfAvailable(), limits.names(), monitor);
    }

    @Bean
    Dispatcher wsCdsDispatcher(
            Callers callers,
            Emitter emitter,
            Formats formats,
            HandlerFactory handlers,
            ApplicationEventPublisher events,
            Limits limits) {
        Contexts contexts = new Contexts(new FilterValues(formats.payloads()), limits.names());
        return new Dispatcher(
                callers,
                emitter,
                formats,
                handlers,
                events,
                contexts,
                new Failures(callers.security(), formats.payloads()));
    }

    @Bean
    Node wsCdsNode(Limits limits, LimitMonitor monitor, RecipientIndex index, Threads threads) {
        return new Node(limits, monitor, index, threads);
    }

    @Bean
    Engine wsCdsEngine(Services services, Node node, ApplicationEventPublisher events) {
        return new Engine(services, node, events);
    }

    @Bean
    Router wsCdsRouter(Services services, Gate gate, Engine engine, Dispatcher dispatcher) {
        return new Router(services, gate, engine, dispatcher);
    }

    @Bean
    UpgradeMapping wsCdsUpgradeMapping(WsCdsProperties properties, Router router, Limits limits, Threads threads) {
        LinkOptions options = new LinkOptions(
                limits.inbound().messageSize(),
                limits.outbound().sendTimeout(),
                properties.compression(),
                threads.blocking());
        return new UpgradeMapping(router, new OriginPolicy(properties.allowedOrigins()), new Upgrader(options));
    }

    @Bean
    FilterRegistrationBean<LoginRedirectFilter> wsCdsLoginRedirectFilter(ObjectProvider<UpgradeMapping> mapping) {
        // Filters are created before all other beans, so the mapping is looked up when it is needed.
        SingletonSupplier<UpgradeMapping> handshakes = SingletonSupplier.of(mapping::getObject);
        FilterRegistrationBean<LoginRedirectFilter> registration = new FilterRegistrationBean<>(
                new LoginRedirectFilter(request -> handshakes.obtain().matches(request)));
        // After the forwarded headers are applied, and before Spring Security.
        registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 100);
        return registration;
    }
}
