package io.github.wscds.autoconfigure;

import io.github.wscds.internal.facade.Commands;
import io.github.wscds.internal.facade.OutboxRelay;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.model.ModelSource;
import io.github.wscds.internal.transaction.Outbox;
import io.github.wscds.internal.transaction.SpringTransactions;
import io.github.wscds.internal.transaction.Transactions;
import io.github.wscds.spi.WsClusterAdapter;
import javax.sql.DataSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.jdbc.init.DataSourceScriptDatabaseInitializer;
import org.springframework.boot.jdbc.init.PlatformPlaceholderDatabaseDriverResolver;
import org.springframework.boot.sql.init.DatabaseInitializationMode;
import org.springframework.boot.sql.init.DatabaseInitializationSettings;
import org.springframework.boot.sql.init.dependency.DatabaseInitializationDependencyConfigurer;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** Ties emits to Spring's transactions, and provides the outbox for {@code ws-cds.outbox.enabled}. */
@AutoConfiguration(after = WsCdsAutoConfiguration.class)
@ConditionalOnBean(ModelSource.class)
public final class WsCdsTransactionAutoConfiguration {

    static final String OUTBOX = "ws-cds.outbox.enabled";

    private static final String JDBC = "org.springframework.boot.jdbc.init.DataSourceScriptDatabaseInitializer";

    WsCdsTransactionAutoConfiguration(Environment environment, ResourceLoader loader) {
        if (environment.getProperty(OUTBOX, Boolean.class, false)
                && !ClassUtils.isPresent(JDBC, loader.getClassLoader())) {
            throw new DeclarationException(
                    "The property " + OUTBOX, "needs a database", "Add spring-boot-starter-jdbc and a driver.");
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.transaction.support.TransactionSynchronizationManager")
    static class SynchronizationConfiguration {

        @Bean
        Transactions wsCdsTransactions(ObjectProvider<Outbox> outbox, Environment environment) {
            return new SpringTransactions(
                    environment.getProperty(OUTBOX, Boolean.class, false)
                            ? SingletonSupplier.of(outbox::getObject)::obtain
                            : null);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = JDBC)
    @ConditionalOnBooleanProperty(OUTBOX)
    @EnableConfigurationProperties(OutboxProperties.class)
    @Import(DatabaseInitializationDependencyConfigurer.class)
    static class OutboxConfiguration {

        @Bean
        @DependsOnDatabaseInitialization
        Outbox wsCdsOutbox(
                DataSource dataSource,
                OutboxProperties properties,
                Commands commands,
                ObjectProvider<WsClusterAdapter> adapter) {
            return new Outbox(
                    dataSource, new OutboxRelay(commands, adapter.getIfAvailable()), properties.pollInterval());
        }

        @Bean
        SchemaInitializer wsCdsOutboxSchema(DataSource dataSource, OutboxProperties properties) {
            DatabaseInitializationSettings settings = new DatabaseInitializationSettings();
            settings.setMode(properties.initializeSchema());
            if (properties.initializeSchema() != DatabaseInitializationMode.NEVER) {
                settings.setSchemaLocations(
                        new PlatformPlaceholderDatabaseDriverResolver().resolveAll(dataSource, properties.schema()));
            }
            return new SchemaInitializer(dataSource, settings);
        }
    }

    /** A type of its own, so that it does not make Spring Boot's initializer for {@code schema.sql} back off. */
    static final class SchemaInitializer extends DataSourceScriptDatabaseInitializer {

        SchemaInitializer(DataSource dataSource, DatabaseInitializationSettings settings) {
            super(dataSource, settings);
        }
    }
}
