package io.github.wscds.autoconfigure;

import io.github.wscds.WsIdentifierResolver;
import io.github.wscds.internal.contract.ContractFactory;
import io.github.wscds.internal.delivery.RecipientIndex;
import io.github.wscds.internal.dispatch.Catalog;
import io.github.wscds.internal.dispatch.Router;
import io.github.wscds.internal.dispatch.admission.Gate;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.dispatch.connection.Node;
import io.github.wscds.internal.dispatch.connection.Threads;
import io.github.wscds.internal.dispatch.conversation.Collaborators;
import io.github.wscds.internal.dispatch.conversation.Contexts;
import io.github.wscds.internal.dispatch.conversation.Failures;
import io.github.wscds.internal.dispatch.service.Services;
import io.github.wscds.internal.facade.Emitter;
import io.github.wscds.internal.format.Formats;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.handler.ArgumentValidator;
import io.github.wscds.internal.handler.HandlerFactory;
import io.github.wscds.internal.handler.RouteFactory;
import io.github.wscds.internal.identity.Callers;
import io.github.wscds.internal.identity.KeptValues;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.limit.Limits;
import io.github.wscds.internal.model.FilterValues;
import io.github.wscds.internal.model.ModelSource;
import io.github.wscds.internal.model.Placeholders;
import io.github.wscds.internal.ratelimit.Buckets;
import io.github.wscds.internal.ratelimit.LocalBuckets;
import io.github.wscds.internal.recovery.History;
import io.github.wscds.internal.session.HttpSessions;
import io.github.wscds.internal.support.Listeners;
import io.github.wscds.internal.support.Telemetry;
import io.github.wscds.internal.transport.BearerTokenFilter;
import io.github.wscds.internal.transport.ExtendedConnectFilter;
import io.github.wscds.internal.transport.LoginRedirectFilter;
import io.github.wscds.internal.transport.OriginPolicy;
import io.github.wscds.internal.transport.RefusalFilter;
import io.github.wscds.internal.transport.RefusalLog;
import io.github.wscds.internal.transport.websocket.LinkOptions;
import io.github.wscds.internal.transport.websocket.UpgradeMapping;
import io.github.wscds.internal.transport.websocket.Upgrader;
import io.github.wscds.internal.web.CallRequestScope;
import io.github.wscds.internal.web.IneffectiveAnnotations;
import io.github.wscds.internal.web.WebParameters;
import io.github.wscds.spi.WsArgumentResolver;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.validation.Validator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.thread.Threading;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.format.support.DefaultFormattingConversionService;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.filter.CompositeFilter;

/** Configures the way in: the engine, and the WebSocket transport on the application's own port. */
@AutoConfiguration(after = WsCdsAutoConfiguration.class)
@ConditionalOnBean(ModelSource.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@EnableConfigurationProperties(ContractProperties.class)
@Import(SessionConfiguration.class)
public final class WsCdsServerAutoConfiguration {

    private static final String MVC_CONVERSIONS = "mvcConversionService";

    WsCdsServerAutoConfiguration() {}

    @Bean
    Threads wsCdsThreads(WsCdsProperties properties, Environment environment) {
        return new Threads(properties.handlerThreads(), Threading.VIRTUAL.isActive(environment));
    }

    @Bean
    HandlerFactory wsCdsHandlerFactory(
            ConfigurableListableBeanFactory beans,
            Payloads payloads,
            Placeholders placeholders,
            Callers callers,
            ObjectProvider<Validator> validator,
            ObjectProvider<WsArgumentResolver> resolvers,
            KeptValues kept) {

        Supplier<ConversionService> conversions =
                SingletonSupplier.<ConversionService>of(() -> beans.containsBean(MVC_CONVERSIONS)
                        ? beans.getBean(MVC_CONVERSIONS, ConversionService.class)
                        : new DefaultFormattingConversionService())::obtain;
        return new HandlerFactory(
                beans,
                payloads,
                placeholders,
                new ArgumentValidator(validator.getIfUnique()),
                WebParameters.sources(
                        resolvers.orderedStream().toList(),
                        callers.security().argumentResolvers(beans),
                        beans,
                        payloads,
                        conversions,
                        kept),
                conversions);
    }

    @Bean
    KeptValues wsCdsKeptValues() {
        return new KeptValues();
    }

    @Bean
    CallRequestScope wsCdsRequestScope(ConfigurableListableBeanFactory beans, KeptValues kept) {
        return new CallRequestScope(beans, kept);
    }

    @Bean
    IneffectiveAnnotations wsCdsIneffectiveAnnotations(ModelSource models, ListableBeanFactory beans) {
        return new IneffectiveAnnotations(models, beans);
    }

    @Bean
    Services wsCdsServices(
            ModelSource models,
            Formats formats,
            HandlerFactory handlers,
            ConfigurableListableBeanFactory beans,
            ObjectProvider<Buckets> buckets,
            LimitMonitor monitor,
            ResourceLoader resources,
            Placeholders placeholders,
            ContractProperties contracts) {
        RouteFactory routes =
                new RouteFactory(beans, handlers, placeholders, buckets.getIfAvailable(LocalBuckets::new), monitor);
        return new Services(
                models,
                formats,
                routes,
                new ContractFactory(formats.payloads(), resources, placeholders, routes, contracts.mode()),
                beans);
    }

    @Bean
    Catalog wsCdsCatalog(Services services, Callers callers) {
        return new Catalog(services, callers.security());
    }

    @Bean
    Failures wsCdsFailures(WsCdsProperties properties, Callers callers, Payloads payloads, Listeners listeners) {
        return new Failures(callers.security(), payloads, listeners, properties.closeOnError());
    }

    @Bean
    Gate wsCdsGate(
            Callers callers,
            ObjectProvider<WsIdentifierResolver> identifiers,
            Limits limits,
            LimitMonitor monitor,
            KeptValues kept,
            HttpSessions sessions) {
        return new Gate(callers, identifiers.getIfAvailable(), limits.names(), monitor, kept, sessions);
    }

    @Bean
    Collaborators wsCdsCollaborators(
            Callers callers,
            Emitter emitter,
            Formats formats,
            HandlerFactory handlers,
            ApplicationContext application,
            Gate gate,
            Failures failures,
            Limits limits,
            History history) {
        Contexts contexts = new Contexts(new FilterValues(formats.payloads()), limits.names());
        return new Collaborators(callers, emitter, formats, handlers, application, gate, contexts, failures, history);
    }

    @Bean
    Node wsCdsNode(Limits limits, LimitMonitor monitor, Telemetry telemetry, RecipientIndex index, Threads threads) {
        return new Node(limits, monitor, telemetry, index, threads);
    }

    @Bean
    Engine wsCdsEngine(Services services, Node node, ApplicationEventPublisher events) {
        return new Engine(services, node, events);
    }

    @Bean
    Router wsCdsRouter(Services services, Engine engine, Collaborators shared) {
        return new Router(services, engine, shared);
    }

    @Bean
    OriginPolicy wsCdsOriginPolicy(WsCdsProperties properties) {
        return new OriginPolicy(properties.allowedOrigins());
    }

    @Bean
    Upgrader wsCdsUpgrader(WsCdsProperties properties, Limits limits, Threads threads) {
        return new Upgrader(new LinkOptions(
                limits.inbound().messageSize(),
                limits.outbound().sendTimeout(),
                properties.compression().enabled(),
                threads.blocking()));
    }

    @Bean
    UpgradeMapping wsCdsUpgradeMapping(Router router, OriginPolicy origins, Upgrader upgrader, RefusalLog refusals) {
        return new UpgradeMapping(router, origins, upgrader, refusals);
    }

    @Bean
    RefusalLog wsCdsRefusalLog() {
        return new RefusalLog();
    }

    @Bean
    FilterRegistrationBean<CompositeFilter> wsCdsHandshakeFilter(
            WsCdsProperties properties,
            ObjectProvider<UpgradeMapping> mapping,
            OriginPolicy origins,
            RefusalLog refusals) {
        // Filters are created before all other beans, so the mapping is looked up when it is needed.
        SingletonSupplier<UpgradeMapping> upgrades = SingletonSupplier.of(mapping::getObject);
        Predicate<HttpServletRequest> handshakes = request -> upgrades.obtain().matches(request);
        return beforeSecurity(
                new ExtendedConnectFilter(handshakes),
                new RefusalFilter(handshakes, request -> upgrades.obtain().isStripped(request), origins, refusals),
                new BearerTokenFilter(handshakes, properties.security().queryToken()),
                new LoginRedirectFilter(handshakes));
    }

    static FilterRegistrationBean<CompositeFilter> beforeSecurity(Filter... filters) {
        CompositeFilter filter = new CompositeFilter();
        filter.setFilters(List.of(filters));
        FilterRegistrationBean<CompositeFilter> registration = new FilterRegistrationBean<>(filter);
        // After the forwarded headers are applied, and before Spring Security.
        registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 100);
        return registration;
    }
}
