package io.github.wscds.autoconfigure;

import io.github.wscds.WsFacade;
import io.github.wscds.WsListener;
import io.github.wscds.WsTenantResolver;
import io.github.wscds.internal.delivery.Delivery;
import io.github.wscds.internal.delivery.Outlet;
import io.github.wscds.internal.delivery.RecipientIndex;
import io.github.wscds.internal.facade.AudienceRules;
import io.github.wscds.internal.facade.Commands;
import io.github.wscds.internal.facade.DefaultFacade;
import io.github.wscds.internal.facade.Emitter;
import io.github.wscds.internal.format.Formats;
import io.github.wscds.internal.format.JsonReader;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.identity.CallerPropagation;
import io.github.wscds.internal.identity.Callers;
import io.github.wscds.internal.identity.Security;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.limit.Limits;
import io.github.wscds.internal.model.ModelRules;
import io.github.wscds.internal.model.ModelSource;
import io.github.wscds.internal.model.Placeholders;
import io.github.wscds.internal.model.ServicePaths;
import io.github.wscds.internal.presence.Roster;
import io.github.wscds.internal.recovery.History;
import io.github.wscds.internal.recovery.HistoryStore;
import io.github.wscds.internal.recovery.MemoryStore;
import io.github.wscds.internal.support.Listeners;
import io.github.wscds.internal.support.Telemetry;
import io.github.wscds.internal.transaction.Transactions;
import io.github.wscds.spi.WsClusterAdapter;
import io.github.wscds.spi.WsFormat;
import io.micrometer.observation.ObservationRegistry;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.context.WebApplicationContext;
import tools.jackson.databind.json.JsonMapper;

/** Configures the model and the way out, which is all that an application needs in order to emit. */
@AutoConfiguration
@ConditionalOnBooleanProperty(name = "ws-cds.enabled", matchIfMissing = true)
@EnableConfigurationProperties({WsCdsProperties.class, RecoveryProperties.class})
public final class WsCdsAutoConfiguration {

    WsCdsAutoConfiguration() {}

    @Bean
    Limits wsCdsLimits(WsCdsProperties properties) {
        return properties.toLimits();
    }

    @Bean
    Listeners wsCdsListeners(ObjectProvider<WsListener> listeners) {
        return new Listeners(
                SingletonSupplier.of(() -> listeners.orderedStream().toList())::obtain);
    }

    @Bean
    LimitMonitor wsCdsLimitMonitor(Listeners listeners) {
        return new LimitMonitor(listeners);
    }

    @Bean
    History wsCdsHistory(
            ModelSource models,
            RecoveryProperties recovery,
            ObjectProvider<HistoryStore> shared,
            ObjectProvider<WsClusterAdapter> adapter,
            Delivery delivery) {
        return new History(
                models,
                recovery.enabled(),
                shared.getIfAvailable(() -> new MemoryStore(recovery.retention(), adapter)),
                recovery.retention(),
                delivery);
    }

    @Bean
    Roster wsCdsRoster() {
        return new Roster();
    }

    @Bean
    Commands wsCdsCommands(
            Delivery delivery,
            ObjectProvider<Outlet> outlets,
            History history,
            Listeners listeners,
            Telemetry telemetry) {
        return new Commands(delivery, outlets.stream().toList(), history, listeners, telemetry);
    }

    @Bean
    Telemetry wsCdsTelemetry() {
        return new Telemetry();
    }

    /** Late, since the registry's handlers may depend on beans that emit. */
    @Bean
    SmartInitializingSingleton wsCdsObservations(Telemetry telemetry, ObjectProvider<ObservationRegistry> registry) {
        return () -> registry.ifUnique(telemetry::observeWith);
    }

    @Bean
    Payloads wsCdsPayloads(ObjectProvider<JsonMapper> mapper) {
        return new Payloads(mapper.getIfUnique(JsonMapper::shared));
    }

    @Bean
    Formats wsCdsFormats(ObjectProvider<WsFormat> own, Limits limits, Payloads payloads) {
        return new Formats(
                own.orderedStream().toList(), new JsonReader(limits.inbound().jsonDepth()), payloads);
    }

    @Bean
    Callers wsCdsCallers(ObjectProvider<Security> security, ObjectProvider<WsTenantResolver> tenants) {
        Supplier<Optional<WsTenantResolver>> resolver =
                SingletonSupplier.of(() -> Optional.ofNullable(tenants.getIfAvailable()))::obtain;
        return new Callers(security.getIfAvailable(() -> Security.NONE), () -> resolver.get()
                .orElse(null));
    }

    @Bean
    Placeholders wsCdsPlaceholders(ConfigurableApplicationContext context) {
        return new Placeholders(context.getEnvironment(), context.getBeanFactory());
    }

    @Bean
    ModelSource wsCdsModel(
            WsCdsProperties properties,
            ConfigurableApplicationContext context,
            Formats formats,
            Payloads payloads,
            Placeholders placeholders,
            Callers callers) {
        boolean serving = context instanceof WebApplicationContext;
        boolean clustered = context.getBeanNamesForType(WsClusterAdapter.class, false, false).length > 0;
        ServicePaths paths = new ServicePaths(properties.basePath(), context.getEnvironment()::resolvePlaceholders);
        ModelRules rules = new ModelRules(
                paths,
                placeholders,
                formats.names(),
                properties.format(),
                callers.security().isPresent(),
                serving,
                clustered,
                context.getEnvironment().getProperty(WsCdsTransactionAutoConfiguration.OUTBOX, Boolean.class, false));
        return new ModelSource(context.getBeanFactory(), rules, payloads, new EventScanner(context).scan());
    }

    @Bean
    RecipientIndex wsCdsRecipientIndex() {
        return new RecipientIndex();
    }

    @Bean
    Delivery wsCdsDelivery(RecipientIndex index, Limits limits, LimitMonitor monitor, Telemetry telemetry) {
        return new Delivery(index, limits.names(), monitor, telemetry);
    }

    @Bean
    Emitter wsCdsEmitter(
            WsCdsProperties properties,
            ModelSource models,
            Payloads payloads,
            Formats formats,
            Commands commands,
            ObjectProvider<Transactions> transactions) {
        AudienceRules rules = new AudienceRules(
                properties.operator().include(),
                properties.operator().exclude(),
                properties.emptyInclude() == WsCdsProperties.EmptyInclude.EVERYONE);
        return new Emitter(
                models, payloads, formats, rules, commands, transactions.getIfAvailable(() -> Transactions.NONE));
    }

    @Bean
    @ConditionalOnMissingBean
    WsFacade wsFacade(Emitter emitter, Callers callers, Roster roster) {
        return new DefaultFacade(emitter, callers, roster);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = {"io.micrometer.context.ContextRegistry", "jakarta.servlet.http.HttpServletRequest"})
    static class PropagationConfiguration {

        @Bean
        @Lazy(false)
        CallerPropagation wsCdsCallerPropagation(Callers callers) {
            return new CallerPropagation(callers);
        }
    }
}
