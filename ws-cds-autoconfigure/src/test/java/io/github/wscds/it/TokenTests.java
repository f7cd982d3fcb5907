package io.github.wscds.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.Audience;
import io.github.wscds.WsHandshake;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.delivery.RecipientIndex;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Container;
import io.github.wscds.it.support.Redis;
import io.github.wscds.it.support.Tokens;
import java.security.Principal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.session.MapSessionRepository;
import org.springframework.session.Session;
import org.springframework.session.config.annotation.web.http.EnableSpringHttpSession;

/** Bearer tokens from browsers, their lifetime, and the end of a session. */
@ExtendWith(OutputCaptureExtension.class)
class TokenTests {

    private static final String PROTOCOL = "Sec-WebSocket-Protocol";
    private static final Duration HOUR = Duration.ofHours(1);

    @AutoClose
    private App app;

    private void start(Container container, String... properties) {
        app = App.with(Chat.class, Tokens.class)
                .on(container)
                .ownSecurity()
                .set("ws-cds.tenant.claim=zid", "ws-cds.security.role-prefixes=SCOPE_")
                .set(properties)
                .start();
    }

    private Client connect(String token) {
        return app.connect("/ws/chat", null, PROTOCOL, "bearer." + token);
    }

    private static String renewal(String user, String tenant, String scope) {
        return "{'token':'" + Tokens.token(user, tenant, scope, HOUR) + "'}";
    }

    @ParameterizedTest
    @EnumSource(Container.class)
    void aTokenComesInTheSubprotocolListOrBySettingInTheQueryAndReachesNoLog(Container container, CapturedOutput log) {
        start(
                container,
                "ws-cds.security.query-token=true",
                "logging.level.org.springframework.security=trace",
                "logging.level.org.springframework.web=trace",
                "logging.level.io.github.wscds=trace");
        String token = Tokens.token("erin", "t1", "user", HOUR);
        assertThat(connect(token).subprotocol()).isEqualTo("bearer." + token);
        assertThat(app.connect("/ws/chat", null, PROTOCOL, "bearer." + token + ", cloudevents.json")
                        .subprotocol())
                .isEqualTo("cloudevents.json");
        Client client = app.connect("/ws/chat?access_token=" + token + "&id=7", null);
        assertThat(client.result("who", "{}").asString()).isEqualTo("erin {id=[7]}");
        client.result("wsAuth", "{'token':'" + token + "'}");
        assertThat(client.errorCode("wsAuth", "{'token':'" + token + "x'}")).isEqualTo("UNAUTHENTICATED");
        assertThat(app.handshake("/ws/chat", null, PROTOCOL, "bearer." + token + "x"))
                .isEqualTo(401);
        assertThat(log.getAll()).contains("/ws/chat").doesNotContain(token.substring(token.lastIndexOf('.')));
        List.of("org.springframework.security", "org.springframework.web", "io.github.wscds")
                .forEach(name -> app.bean(LoggingSystem.class).setLogLevel(name, null));
    }

    @Test
    void aListenerIsClosedWhenItsTokenExpiresUnlessItRenews() {
        start(Container.TOMCAT);
        assertThat(app.handshake("/ws/chat?access_token=" + Tokens.token("erin", "t1", "user", HOUR), null))
                .as("the query is opt-in")
                .isEqualTo(401);
        connect(Tokens.token("warm-up", "t1", "user", HOUR)).result("wsAuth", renewal("warm-up", "t1", "user"));
        Client renewing = connect(Tokens.token("erin", "t1", "user ops", Duration.ofSeconds(6)));
        Client listening = connect(Tokens.token("erin", "t1", "user ops", Duration.ofSeconds(6)));
        renewing.result("wsAuth", renewal("erin", "t1", "user"));
        app.ws().forTenant("t1").emit("chat", "alert", 1, Audience.roles("ops"));
        listening.next("alert");
        assertThat(listening.closing()).isEqualTo("1008 The token has expired");

        assertThat(renewing.result("roles", "{}").toString())
                .contains("SCOPE_user")
                .doesNotContain("ops");
        assertThat(renewing.errorCode("wsAuth", renewal("frank", "t1", "user"))).isEqualTo("PERMISSION_DENIED");
        assertThat(renewing.errorCode("wsAuth", renewal("erin", "t2", "user"))).isEqualTo("PERMISSION_DENIED");
        assertThat(renewing.errorCode("wsAuth", "{}")).isEqualTo("UNAUTHENTICATED");
        assertThat(renewing.send("wsAuth", renewal("erin", "t1", "other")).closing())
                .startsWith("1008");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLogoutOnOneNodeClosesThatSessionsSocketsOnAll(boolean invalidate) {
        try (Redis redis = new Redis().start();
                App first = node(redis, invalidate);
                App second = node(redis, invalidate)) {
            String leaving = first.login("carol");
            List<Client> closed = List.of(
                    first.connect("/ws/chat", null, "Cookie", leaving),
                    second.connect("/ws/chat", null, "Cookie", leaving));
            Client staying = second.connect("/ws/chat", null, "Cookie", first.login("carol"));
            first.http("POST", "/logout", null, "", "Cookie", leaving);
            closed.forEach(client -> assertThat(client.closing()).isEqualTo("1008 The session has ended"));
            staying.result("who", "{}");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void theEndOfTheContainersOwnSessionClosesItsSockets(Container container) {
        app = App.with(Chat.class, LoginTests.FormLogin.class)
                .on(container)
                .ownSecurity()
                .start();
        String cookie = app.login("carol");
        Client client = app.connect("/ws/chat", null, "Cookie", cookie);
        app.http("POST", "/logout", null, "", "Cookie", cookie);
        assertThat(client.closing()).startsWith("1008");
        await().until(() -> app.bean(RecipientIndex.class).size() == 0);
    }

    private static App node(Redis redis, boolean invalidate) {
        return App.with(Chat.class, SharedSessions.class)
                .ownSecurity()
                .redis(redis.port())
                .set("invalidate=" + invalidate)
                .start();
    }

    @Test
    void aTokenExpiresEvenIfTheConverterDropsIt() {
        app = App.with(Chat.class, OwnConverter.class).ownSecurity().start();
        connect(Tokens.token("warm-up", null, "user", HOUR));
        assertThat(connect(Tokens.token("erin", null, "user", Duration.ofSeconds(6)))
                        .closing())
                .isEqualTo("1008 The token has expired");
    }

    @Test
    void aRenewalDoesNotWaitForASlowHandler() {
        start(Container.TOMCAT);
        connect(Tokens.token("erin", "t1", "user", HOUR))
                .send("slow", "{}")
                .result("wsAuth", renewal("erin", "t1", "user"));
        app.bean(Chat.class).gate.countDown();
    }

    static class OwnConverter extends Tokens {

        @Bean
        @Override
        public SecurityFilterChain resourceServer(HttpSecurity http) {
            return http.oauth2ResourceServer(server -> server.jwt(jwt ->
                            jwt.jwtAuthenticationConverter(token -> UsernamePasswordAuthenticationToken.authenticated(
                                    token.getSubject(), token, AuthorityUtils.createAuthorityList("user")))))
                    .build();
        }
    }

    @WsService(requires = "user")
    static class Chat {

        final CountDownLatch gate = new CountDownLatch(1);

        @WsEvent
        void slow() throws InterruptedException {
            gate.await();
        }

        @WsEvent
        String who(Principal user, WsHandshake handshake) {
            return user.getName() + " " + handshake.query();
        }

        @WsEvent
        String roles() {
            return SecurityContextHolder.getContext()
                    .getAuthentication()
                    .getAuthorities()
                    .toString();
        }
    }

    /** Spring Session, with one map as the store of both nodes. */
    @EnableSpringHttpSession
    static class SharedSessions {

        private static final Map<String, Session> STORE = new ConcurrentHashMap<>();

        @Bean
        MapSessionRepository sessions() {
            return new MapSessionRepository(STORE);
        }

        @Bean
        SecurityFilterChain form(HttpSecurity http, @Value("${invalidate}") boolean invalidate) {
            return http.authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
                    .formLogin(Customizer.withDefaults())
                    .logout(logout -> logout.invalidateHttpSession(invalidate))
                    .csrf(csrf -> csrf.disable())
                    .build();
        }
    }
}
