package io.github.wscds.autoconfigure;

import io.github.wscds.WsFacade;
import io.github.wscds.internal.cluster.Losses;
import io.github.wscds.internal.cluster.redis.NodeJsBridge;
import io.github.wscds.internal.cluster.redis.RedisAdapter;
import io.github.wscds.internal.identity.Callers;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.model.ModelSource;
import io.github.wscds.spi.WsClusterAdapter;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.ResourceLoader;
import org.springframework.util.ClassUtils;

/** Exchanges events with Node's Socket.IO through Redis, for {@code ws-cds.socket-io.redis.enabled}. */
@AutoConfiguration(after = WsCdsAutoConfiguration.class)
@ConditionalOnBean(ModelSource.class)
@ConditionalOnBooleanProperty("ws-cds.socket-io.redis.enabled")
@EnableConfigurationProperties(SocketIoProperties.class)
public final class WsCdsSocketIoRedisAutoConfiguration {

    WsCdsSocketIoRedisAutoConfiguration() {}

    @Bean
    NodeJsBridge wsCdsNodeJsBridge(
            SocketIoProperties properties,
            ObjectProvider<WsClusterAdapter> adapter,
            ObjectProvider<Losses> losses,
            ResourceLoader loader) {
        if (!(adapter.getIfAvailable() instanceof RedisAdapter redis)
                || !ClassUtils.isPresent("org.msgpack.core.MessagePack", loader.getClassLoader())) {
            throw new DeclarationException(
                    "The property ws-cds.socket-io.redis.enabled",
                    "needs the Redis adapter and MessagePack",
                    "Set ws-cds.adapter.type=redis, and add org.msgpack:msgpack-core.");
        }
        return new NodeJsBridge(
                redis, properties.redis().key(), properties.redis().tenant(), losses.getObject());
    }

    @Bean
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    SmartInitializingSingleton wsCdsNodeJsSubscriptions(
            SocketIoProperties properties, NodeJsBridge bridge, ModelSource models, WsFacade facade, Callers callers) {
        return () -> {
            if (callers.hasTenants() != (properties.redis().tenant() != null)) {
                throw new DeclarationException(
                        "The property ws-cds.socket-io.redis.tenant",
                        "does not fit the application's tenants",
                        "Name the tenant that Node's events belong to if there are tenants, and otherwise leave it out.");
            }
            bridge.listen(models.get().services().keySet(), facade);
        };
    }
}
