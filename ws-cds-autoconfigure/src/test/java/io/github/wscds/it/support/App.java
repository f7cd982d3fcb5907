package io.github.wscds.it.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import io.github.wscds.WsFacade;
import io.github.wscds.WsTenantResolver;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.LimitMonitor;
import jakarta.servlet.ServletContext;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.Principal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration;
import org.springframework.boot.data.redis.autoconfigure.DataRedisAutoConfiguration;
import org.springframework.boot.data.redis.autoconfigure.DataRedisReactiveAutoConfiguration;
import org.springframework.boot.data.redis.autoconfigure.DataRedisRepositoriesAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.jetty.autoconfigure.servlet.JettyServletWebServerAutoConfiguration;
import org.springframework.boot.tomcat.autoconfigure.servlet.TomcatServletWebServerAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpHeaders;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.web.SecurityFilterChain;

/**
 * A real application on a loopback port. Its security filter chain lets everything through, so that ws-cds decides.
 * Users log in with HTTP Basic and their name as the password: alice (user, admin), carol (user), dave (no role) and
 * bob (user).
 */
public final class App implements AutoCloseable {

    public static final Duration PATIENCE = Duration.ofSeconds(Integer.getInteger("patience", 30));

    private final ConfigurableApplicationContext context;
    private final List<AutoCloseable> clients = new CopyOnWriteArrayList<>();

    private App(ConfigurableApplicationContext context) {
        this.context = context;
    }

    public static Builder with(Class<?>... beans) {
        return new Builder(beans);
    }

    public ConfigurableApplicationContext context() {
        return context;
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    public WsFacade ws() {
        return bean(WsFacade.class);
    }

    public long exceeded(Limit limit) {
        return bean(LimitMonitor.class).count(limit);
    }

    public int port() {
        return context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    }

    public Client connect(String path, String user, String... headers) {
        String scheme = context.getEnvironment().containsProperty("server.ssl.bundle") ? "wss" : "ws";
        return track(new Client(URI.create(scheme + "://127.0.0.1:" + port() + path), withLogin(user, headers)));
    }

    public RawClient raw(String path, String user, String... headers) {
        return track(new RawClient(port(), path, withLogin(user, headers)));
    }

    /** Returns the HTTP status of a handshake. */
    public int handshake(String path, String user, String... headers) {
        try (RawClient client = raw(path, user, headers)) {
            return client.status();
        }
    }

    public HttpResponse<String> http(String method, String path, String user, String body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port() + path))
                .timeout(PATIENCE)
                .method(method, HttpRequest.BodyPublishers.ofString(body));
        withLogin(user, headers).forEach(request::header);
        return Client.HTTP
                .sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    /** Logs in by form, and returns the session's cookie. */
    public String login(String user) {
        return http(
                        "POST",
                        "/login",
                        null,
                        "username=" + user + "&password=" + user,
                        "Content-Type",
                        "application/x-www-form-urlencoded")
                .headers()
                .firstValue("Set-Cookie")
                .orElseThrow()
                .split(";")[0];
    }

    public static Map<String, String> withLogin(String user, String... headers) {
        Map<String, String> all = new LinkedHashMap<>();
        if (user != null) {
            all.put("Authorization", "Basic " + HttpHeaders.encodeBasicAuth(user, user, UTF_8));
        }
        for (int i = 0; i < headers.length; i += 2) {
            all.put(headers[i], headers[i + 1]);
        }
        return all;
    }

    public <T extends AutoCloseable> T track(T client) {
        clients.add(client);
        return client;
    }

    /** Drops all clients, and waits until the server has forgotten them. */
    public void reset() {
        closeClients();
        await().until(() -> bean(Engine.class).connectionCount() == 0);
    }

    private void closeClients() {
        for (AutoCloseable client : clients) {
            try {
                client.close();
            } catch (Exception ex) {
                throw new IllegalStateException(ex);
            }
        }
        clients.clear();
    }

    @Override
    public void close() {
        closeClients();
        context.close();
    }

    public static final class Builder {

        private final List<Class<?>> beans = new ArrayList<>();
        private final List<String> properties = new ArrayList<>();
        private Container container = Container.TOMCAT;
        private boolean ownSecurity;

        private Builder(Class<?>... beans) {
            this.beans.addAll(List.of(beans));
        }

        public Builder on(Container chosen) {
            container = chosen;
            return this;
        }

        public Builder set(String... settings) {
            properties.addAll(List.of(settings));
            return this;
        }

        /** Joins the nodes that use the Redis at this port. */
        public Builder redis(int port) {
            return set(
                    "ws-cds.adapter.type=redis", "spring.data.redis.host=127.0.0.1", "spring.data.redis.port=" + port);
        }

        /** Leaves the filter chain to the test's beans, or to Spring Boot. */
        public Builder ownSecurity() {
            ownSecurity = true;
            return this;
        }

        /** Puts bob into tenant t2, and everybody else into t1. */
        public Builder tenants() {
            beans.add(Tenants.class);
            return this;
        }

        public App start() {
            SpringApplicationBuilder app = new SpringApplicationBuilder(Base.class)
                    .sources(beans.toArray(Class<?>[]::new))
                    .properties("server.port=0", "server.address=127.0.0.1", "spring.main.banner-mode=off")
                    .properties("server.shutdown=immediate", "management.health.redis.enabled=false")
                    .properties(properties.toArray(String[]::new))
                    .registerShutdownHook(false);
            if (!ownSecurity) {
                app.sources(OpenChain.class);
            }
            List<Class<?>> excluded = new ArrayList<>(List.of(
                    DataRedisRepositoriesAutoConfiguration.class,
                    DataJpaRepositoriesAutoConfiguration.class,
                    DataRedisReactiveAutoConfiguration.class));
            excluded.add(
                    container == Container.TOMCAT
                            ? JettyServletWebServerAutoConfiguration.class
                            : TomcatServletWebServerAutoConfiguration.class);
            if (properties.stream().noneMatch(property -> property.startsWith("spring.datasource.url"))) {
                excluded.add(DataSourceAutoConfiguration.class);
            }
            if (!properties.contains("ws-cds.adapter.type=redis")) {
                excluded.add(DataRedisAutoConfiguration.class);
            }
            app.properties("spring.autoconfigure.exclude="
                    + excluded.stream().map(Class::getName).collect(Collectors.joining(",")));
            ConfigurableApplicationContext context = app.run();
            if (container == Container.PORTABLE) {
                context.getBean(ServletContext.class)
                        .removeAttribute("org.eclipse.jetty.websocket.api.WebSocketContainer");
            }
            return new App(context);
        }
    }

    @EnableAutoConfiguration
    static class Base {

        @Bean
        UserDetailsService users() {
            Map<String, String> authorities =
                    Map.of("alice", "ROLE_user,ROLE_admin", "carol", "ROLE_user", "bob", "ROLE_user");
            return name -> User.withUsername(name)
                    .password("{noop}" + name)
                    .authorities(AuthorityUtils.commaSeparatedStringToAuthorityList(authorities.getOrDefault(name, "")))
                    .build();
        }
    }

    static class OpenChain {

        @Bean
        SecurityFilterChain chain(HttpSecurity http) {
            return http.httpBasic(Customizer.withDefaults())
                    .csrf(csrf -> csrf.disable())
                    .build();
        }
    }

    static class Tenants implements WsTenantResolver {

        @Override
        public String resolve(Principal user, HttpHeaders headers) {
            return user == null ? null : user.getName().equals("bob") ? "t2" : "t1";
        }
    }
}
