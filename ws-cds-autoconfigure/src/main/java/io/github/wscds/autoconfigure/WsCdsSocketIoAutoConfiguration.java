package io.github.wscds.autoconfigure;

import io.github.wscds.internal.dispatch.SocketIoHost;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.dispatch.connection.Node;
import io.github.wscds.internal.dispatch.conversation.Collaborators;
import io.github.wscds.internal.dispatch.service.Services;
import io.github.wscds.internal.format.SocketIoFormat;
import io.github.wscds.internal.identity.Callers;
import io.github.wscds.internal.identity.Security;
import io.github.wscds.internal.limit.Limits;
import io.github.wscds.internal.transport.BearerTokenFilter;
import io.github.wscds.internal.transport.ExtendedConnectFilter;
import io.github.wscds.internal.transport.LoginRedirectFilter;
import io.github.wscds.internal.transport.OriginPolicy;
import io.github.wscds.internal.transport.RefusalFilter;
import io.github.wscds.internal.transport.RefusalLog;
import io.github.wscds.internal.transport.engineio.EngineIoOptions;
import io.github.wscds.internal.transport.engineio.EngineIoServer;
import io.github.wscds.internal.transport.engineio.PollingFilter;
import io.github.wscds.internal.transport.socketio.SocketIoServer;
import io.github.wscds.internal.transport.websocket.Upgrader;
import jakarta.servlet.http.HttpServletRequest;
import java.util.function.Predicate;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.filter.CompositeFilter;

/** Serves the services over Socket.IO as well, on the application's own port. */
@AutoConfiguration(after = WsCdsServerAutoConfiguration.class)
@ConditionalOnBean(Engine.class)
@ConditionalOnBooleanProperty(name = "ws-cds.socket-io.enabled", matchIfMissing = true)
@EnableConfigurationProperties(SocketIoProperties.class)
public final class WsCdsSocketIoAutoConfiguration {

    WsCdsSocketIoAutoConfiguration() {}

    @Bean
    SocketIoHost wsCdsSocketIoHost(Services services, Engine engine, Collaborators shared, RefusalLog refusals) {
        return new SocketIoHost(services, engine, shared, refusals);
    }

    @Bean
    EngineIoServer wsCdsEngineIo(
            SocketIoProperties properties,
            SocketIoHost host,
            Node node,
            OriginPolicy origins,
            Upgrader upgrader,
            RefusalLog refusals) {
        Limits limits = node.limits();
        EngineIoOptions engine = new EngineIoOptions(
                limits.timing().heartbeatInterval(),
                limits.timing().heartbeatTimeout(),
                limits.inbound().messageSize(),
                node.threads().timer(),
                node.threads().writers(),
                node.monitor());
        SocketIoServer.Options options = new SocketIoServer.Options(
                properties.connectTimeout(), properties.maxPending(), SocketIoFormat.PACKETS::read, engine);
        return new EngineIoServer(
                properties.path(), new SocketIoServer(host, options), engine, origins, upgrader, refusals);
    }

    @Bean
    FilterRegistrationBean<CompositeFilter> wsCdsSocketIoFilter(
            WsCdsProperties properties,
            OriginPolicy origins,
            RefusalLog refusals,
            ObjectProvider<EngineIoServer> server,
            ObjectProvider<Callers> callers) {
        SingletonSupplier<EngineIoServer> engineIo = SingletonSupplier.of(server::getObject);
        SingletonSupplier<Security> security =
                SingletonSupplier.of(() -> callers.getObject().security());
        Predicate<HttpServletRequest> requests = request -> engineIo.obtain().matches(request);
        return WsCdsServerAutoConfiguration.beforeSecurity(
                new ExtendedConnectFilter(requests),
                new RefusalFilter(requests, request -> false, origins, refusals),
                new PollingFilter(requests, origins, refusals, request -> security.obtain()
                        .skipCsrf(request)),
                new BearerTokenFilter(requests, properties.security().queryToken()),
                new LoginRedirectFilter(requests));
    }
}
