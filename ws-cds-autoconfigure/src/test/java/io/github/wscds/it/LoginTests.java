package io.github.wscds.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.Audience;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Container;
import io.github.wscds.it.support.Tokens;
import java.security.Principal;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

/** The handshake under each way of logging in. */
class LoginTests {

    @AutoClose
    private App app;

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void aSessionCookieLogsInAndWithoutOneTheAnswerIs401NotARedirect(Container container) {
        app = App.with(Chat.class, FormLogin.class).on(container).ownSecurity().start();
        assertThat(app.handshake("/ws/chat", null)).isEqualTo(401);
        assertThat(app.http("GET", "/page", null, "").statusCode()).isEqualTo(302);
        String cookie = app.login("carol");
        assertThat(app.connect("/ws/chat", null, "Cookie", cookie)
                        .result("who", "{}")
                        .asString())
                .isEqualTo("carol null");
    }

    @Test
    void springBootsDefaultChainWorksUnchanged() {
        app = App.with(Chat.class).ownSecurity().start();
        assertThat(app.handshake("/ws/chat", null)).isEqualTo(401);
        assertThat(app.handshake("/ws/chat", "dave")).isEqualTo(403);
        assertThat(app.handshake("/ws/nothing", "alice")).isEqualTo(404);
        assertThat(app.connect("/ws/chat", "alice").result("who", "{}").asString())
                .isEqualTo("alice null");
    }

    @Test
    void aJwtGivesTheUserTheRolesAndTheTenant() {
        app = App.with(Chat.class, Tokens.class)
                .ownSecurity()
                .set("ws-cds.tenant.claim=zid", "ws-cds.security.role-prefixes=SCOPE_")
                .start();
        assertThat(app.handshake("/ws/chat", null)).isEqualTo(401);
        assertThat(app.handshake("/ws/chat", null, "Authorization", "Bearer forged"))
                .isEqualTo(401);
        assertThat(app.handshake("/ws/chat", null, Tokens.bearer("erin", "t1", "other")))
                .isEqualTo(403);
        assertThat(app.handshake("/ws/chat", null, Tokens.bearer("erin", null, "user")))
                .isEqualTo(403);
        Client first = app.connect("/ws/chat", null, Tokens.bearer("erin", "t1", "user ops"));
        Client second = app.connect("/ws/chat", null, Tokens.bearer("erin", "t2", "user ops"));
        app.ws().forTenant("t1").emit("chat", "alert", 1, Audience.roles("ops"));
        first.next("alert");
        assertThat(second.result("who", "{}").asString()).isEqualTo("erin t2");
    }

    @Test
    void aServiceThatOptsOutServesAnonymousClientsWhoHaveNoUser() {
        app = App.with(Lobby.class).start();
        Client anonymous = app.connect("/ws/lobby", null);
        app.ws().emit("lobby", "private", 1, Audience.users("anonymousUser").with(Audience.roles("ANONYMOUS")));
        assertThat(anonymous.result("known", "{}").booleanValue()).isFalse();
        assertThat(app.connect("/ws/lobby", "alice").result("known", "{}").booleanValue())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({"TOMCAT,framework", "TOMCAT,native", "JETTY,framework"})
    void behindATlsProxyThatRewritesTheHostTheForwardedOriginCounts(Container container, String strategy) {
        app = App.with(Chat.class)
                .on(container)
                .set("server.forward-headers-strategy=" + strategy)
                .start();
        Function<String, Integer> from = origin -> app.handshake(
                "/ws/chat", "alice", "Origin", origin, "X-Forwarded-Proto", "https", "X-Forwarded-Host", "app.example");
        assertThat(from.apply("https://app.example")).isEqualTo(101);
        assertThat(from.apply("http://app.example")).isEqualTo(403);
        assertThat(from.apply("https://evil.example")).isEqualTo(403);
    }

    @WsService(requires = "user")
    static class Chat {

        @WsEvent
        String who(Principal user, WsSocket socket) {
            return user.getName() + " " + socket.tenant();
        }
    }

    @WsService(requires = WsService.ANYONE)
    static class Lobby {

        @WsEvent
        boolean known(Optional<Principal> user) {
            return user.isPresent();
        }
    }

    static class FormLogin {

        @Bean
        SecurityFilterChain form(HttpSecurity http) {
            return http.authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
                    .formLogin(Customizer.withDefaults())
                    .csrf(csrf -> csrf.disable())
                    .build();
        }
    }
}
