package io.github.wscds.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.internal.delivery.RecipientIndex;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Container;
import io.github.wscds.it.support.Redis;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;
import org.springframework.session.data.redis.config.annotation.web.http.EnableRedisHttpSession;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** A socket ends with the login that opened it, whoever keeps the session. With Spring Session the socket is on another node. */
@ParameterizedClass
@EnumSource
class SessionTests {

    /** Tomcat closes the sockets of its own sessions too, and gives another reason if it is first. */
    private static final String ENDED = "1008 ";

    private static Redis redis;
    private static App web;
    private static App sockets;

    @Parameter
    Store store;

    enum Store {
        TOMCAT,
        JETTY,
        SPRING_SESSION
    }

    @BeforeParameterizedClassInvocation
    static void start(Store store) {
        if (store == Store.SPRING_SESSION) {
            redis = new Redis().start();
            web = node(RedisSessions.class).redis(redis.port()).start();
            sockets = node(RedisSessions.class).redis(redis.port()).start();
        } else {
            web = node().on(Container.valueOf(store.name())).start();
            sockets = web;
        }
    }

    private static App.Builder node(Class<?>... more) {
        return App.with(Stream.concat(Stream.of(LoginTests.Lobby.class, Site.class), Stream.of(more))
                        .toArray(Class<?>[]::new))
                .ownSecurity()
                .set("ws-cds.security.session-check-interval=100ms");
    }

    @AfterParameterizedClassInvocation
    static void stop(Store store) {
        sockets.close();
        if (store == Store.SPRING_SESSION) {
            web.close();
            redis.close();
        }
    }

    @AfterEach
    void nothingStaysBehind() {
        sockets.reset();
        await().until(() -> sockets.bean(RecipientIndex.class).size() == 0);
    }

    private static Client connect(String cookie) {
        return sockets.connect("/ws/lobby", null, "Cookie", cookie);
    }

    /** Returns the session's cookie after a request. */
    private static String post(String path, String cookie) {
        HttpResponse<String> response = web.http("POST", path, null, "", "Cookie", cookie);
        assertThat(response.statusCode()).isLessThan(400);
        return response.headers()
                .firstValue("Set-Cookie")
                .map(set -> set.split(";")[0])
                .orElse(cookie);
    }

    /** Shows that a socket has outlived the checks, by waiting until a later session has been found expired. */
    private static void assertStaysOpen(Client client) {
        String cookie = web.login("marker");
        Client marker = connect(cookie);
        post("/expire-in?seconds=1", cookie);
        assertThat(marker.closing()).startsWith(ENDED);
        client.result("known", "{}");
    }

    @Test
    void anInvalidationClosesTheSessionsSocketsOfBothKinds() {
        String cookie = web.login("carol");
        Client plain = connect(cookie);
        Client io = sockets.connect("/socket.io/?EIO=4&transport=websocket", null, "Cookie", cookie);
        io.nextText();
        io.sendText("40/ws/lobby").nextText();

        post("/invalidate", cookie);

        assertThat(plain.closing()).startsWith(ENDED);
        assertThat(io.closing()).startsWith(ENDED);
    }

    @Test
    void aSessionExpiresHoweverOftenItIsChecked() {
        String cookie = web.login("carol");
        Client client = connect(cookie);

        client.result("known", "{}");
        post("/expire-in?seconds=1", cookie);

        assertThat(client.closing()).startsWith(ENDED);
    }

    @Test
    void aSocketOutlivesChangesOfTheIdButNotTheLogoutAfterThem() {
        String cookie = web.login("carol");
        Client client = connect(cookie);

        String changed = post("/change-id", post("/login?username=carol&password=carol", cookie));
        assertThat(changed).isNotEqualTo(cookie);
        assertStaysOpen(client);
        post("/logout", changed);

        assertThat(client.closing()).startsWith(ENDED);
    }

    @Test
    void anotherLoginInTheSessionClosesOnlyTheFirstUsersSockets() {
        String visitor = post("/visit", "none=1");
        Client anonymous = connect(visitor);
        String carols = post("/login?username=carol&password=carol", visitor);
        Client carol = connect(carols);

        Client bob = connect(post("/login?username=bob&password=bob", carols));

        assertThat(carol.closing()).startsWith(ENDED);
        assertStaysOpen(bob);
        anonymous.result("known", "{}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/forget", "/become?user=bob"})
    void aLoginThatCodeRemovesOrReplacesClosesItsSocket(String action) {
        String cookie = web.login("carol");
        Client client = connect(cookie);

        post(action, cookie);

        assertThat(client.closing()).startsWith(ENDED);
    }

    @Test
    void aSessionThatTheCapPushesOutClosesItsSocket() {
        Client first = connect(web.login("erin"));

        Client second = connect(web.login("erin"));

        assertThat(first.closing()).startsWith(ENDED);
        assertStaysOpen(second);
    }

    @EnableRedisHttpSession
    static class RedisSessions {}

    @RestController
    static class Site {

        @Bean
        SecurityFilterChain form(HttpSecurity http) {
            return http.formLogin(Customizer.withDefaults())
                    .httpBasic(Customizer.withDefaults())
                    .sessionManagement(sessions -> sessions.maximumSessions(1))
                    .csrf(csrf -> csrf.disable())
                    .build();
        }

        @PostMapping("/visit")
        void visit(HttpSession session) {
            session.setAttribute("seen", true);
        }

        @PostMapping("/invalidate")
        void invalidate(HttpSession session) {
            session.invalidate();
        }

        @PostMapping("/expire-in")
        void expireIn(HttpSession session, int seconds) {
            session.setMaxInactiveInterval(seconds);
        }

        @PostMapping("/change-id")
        void changeId(HttpServletRequest request) {
            request.changeSessionId();
        }

        @PostMapping("/forget")
        void forget(HttpSession session) {
            session.removeAttribute(HttpSessionSecurityContextRepository.SPRING_SECURITY_CONTEXT_KEY);
        }

        /** Changes the context in place, which no listener hears of. */
        @PostMapping("/become")
        void become(HttpSession session, String user) {
            String name = HttpSessionSecurityContextRepository.SPRING_SECURITY_CONTEXT_KEY;
            SecurityContext context = (SecurityContext) session.getAttribute(name);
            context.setAuthentication(UsernamePasswordAuthenticationToken.authenticated(user, null, List.of()));
            session.setAttribute(name, context);
        }
    }
}
