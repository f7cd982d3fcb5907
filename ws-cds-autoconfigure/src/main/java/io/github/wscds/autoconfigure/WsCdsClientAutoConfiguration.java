package io.github.wscds.autoconfigure;

import io.github.wscds.client.WsClient;
import io.github.wscds.client.WsClientBuilder;
import io.github.wscds.client.WsClients;
import io.github.wscds.spi.WsFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;
import tools.jackson.databind.json.JsonMapper;

/** Provides the named Java clients. */
@AutoConfiguration
@EnableConfigurationProperties(ClientProperties.class)
public final class WsCdsClientAutoConfiguration {

    WsCdsClientAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean(WsClients.class)
    NamedClients wsClients(
            ClientProperties properties,
            ObjectProvider<JsonMapper> mapper,
            ObjectProvider<WsFormat> formats,
            Environment environment) {
        Map<String, WsClientBuilder> builders = new TreeMap<>();
        properties.clients().forEach((name, client) -> {
            WsClientBuilder builder = WsClient.builder(client.url())
                    .format(client.format())
                    .mapper(mapper.getIfUnique(JsonMapper::shared))
                    .properties(environment)
                    .callTimeout(client.callTimeout());
            formats.stream()
                    .filter(format -> format.name().equals(client.format()))
                    .forEach(builder::format);
            client.headers().forEach(builder::header);
            builders.put(name, client.socketIo() ? builder.socketIo() : builder);
        });
        return new NamedClients(builders);
    }

    static final class NamedClients implements WsClients, AutoCloseable {

        private final Map<String, WsClientBuilder> builders;
        private final Map<String, WsClient> started = new ConcurrentHashMap<>();

        NamedClients(Map<String, WsClientBuilder> builders) {
            this.builders = builders;
        }

        @Override
        public WsClient get(String name) {
            WsClientBuilder builder = builders.get(name);
            Assert.isTrue(
                    builder != null,
                    () -> "There is no ws-cds.clients." + name + ".url. The clients are " + builders.keySet());
            return started.computeIfAbsent(name, key -> builder.connect());
        }

        @Override
        public void close() {
            started.values().forEach(WsClient::close);
        }
    }
}
