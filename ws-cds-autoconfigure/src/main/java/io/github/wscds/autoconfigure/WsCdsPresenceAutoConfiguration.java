package io.github.wscds.autoconfigure;

import io.github.wscds.annotation.WsPresence;
import io.github.wscds.internal.delivery.RecipientIndex;
import io.github.wscds.internal.model.ModelSource;
import io.github.wscds.internal.model.ServiceModel;
import io.github.wscds.internal.presence.Presence;
import io.github.wscds.internal.presence.Roster;
import io.github.wscds.spi.WsClusterAdapter;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;

/** Tracks who is online, if any service has {@link WsPresence}. */
@AutoConfiguration(after = WsCdsAutoConfiguration.class)
@ConditionalOnBean(ModelSource.class)
@EnableConfigurationProperties(PresenceProperties.class)
public final class WsCdsPresenceAutoConfiguration {

    WsCdsPresenceAutoConfiguration() {}

    @Bean
    Tracking wsCdsPresence(
            ModelSource models,
            Roster roster,
            RecipientIndex index,
            ObjectProvider<WsClusterAdapter> adapter,
            PresenceProperties properties,
            ApplicationEventPublisher events) {
        return new Tracking(properties.timeout().dividedBy(5), () -> {
            Set<String> paths = models.get().services().values().stream()
                    .filter(service -> service.annotation(WsPresence.class) != null)
                    .map(ServiceModel::path)
                    .collect(Collectors.toSet());
            Optional<Presence> presence = paths.isEmpty()
                    ? Optional.empty()
                    : Optional.of(new Presence(paths, roster, adapter.getIfAvailable(), properties.timeout(), events));
            presence.ifPresent(index::watch);
            return presence;
        });
    }

    /** Subscribes before the adapter starts, and stops after the connections have closed but before the adapter does. */
    static final class Tracking implements SmartInitializingSingleton, SmartLifecycle {

        private final Duration interval;
        private final Supplier<Optional<Presence>> factory;
        private Optional<Presence> presence = Optional.empty();
        private volatile boolean running;

        Tracking(Duration interval, Supplier<Optional<Presence>> factory) {
            this.interval = interval;
            this.factory = factory;
        }

        @Override
        public void afterSingletonsInstantiated() {
            presence = factory.get();
        }

        @Override
        public void start() {
            running = true;
            presence.ifPresent(tracked -> tracked.start(interval));
        }

        @Override
        public void stop() {
            running = false;
            presence.ifPresent(Presence::close);
        }

        @Override
        public boolean isRunning() {
            return running;
        }

        @Override
        public boolean isPauseable() {
            return false;
        }

        @Override
        public int getPhase() {
            return 0;
        }
    }
}
