package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.Audience;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.transport.engineio.EngineIoServer;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Tokens;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

/** How long Socket.IO's sessions and their logins last. */
class SocketIoLifetimeTests {

    private static final String POLLING = "/socket.io/?EIO=4&transport=polling";
    private static final String SOCKET = "/socket.io/?EIO=4&transport=websocket";

    @AutoClose
    private App app;

    @Test
    void sessionsEndWithoutAPongOrWithoutANamespace() {
        app = App.with(Hub.class)
                .set(
                        "ws-cds.heartbeat.interval=100ms",
                        "ws-cds.heartbeat.timeout=7s",
                        "ws-cds.socket-io.connect-timeout=4s")
                .start();
        app.http("GET", POLLING, "alice", "");
        Client answering = app.connect(SOCKET, "alice").sendText("40/ws/hub,");
        Client silent = app.connect(SOCKET, "alice").sendText("40/ws/hub,");
        while (app.bean(EngineIoServer.class).sessionCount() > 1) {
            if (answering.nextText().equals("2")) {
                answering.sendText("3");
            }
        }
        assertThat(silent.closing()).startsWith("1001");
        assertThat(List.of(app.exceeded(Limit.HEARTBEAT), app.exceeded(Limit.CONNECT_TIMEOUT)))
                .containsOnly(1L);
    }

    @Test
    void morePollsWaitThanTheServerHasThreadsAndShutdownReleasesThem() {
        app = App.with(Hub.class)
                .set("server.tomcat.threads.max=2", "server.tomcat.threads.min-spare=2")
                .start();
        List<CompletableFuture<List<String>>> polls = new ArrayList<>();
        for (int n = 0; n < 10; n++) {
            String session = POLLING + "&sid="
                    + json(app.http("GET", POLLING, "alice", "").body().substring(1))
                            .path("sid")
                            .asString();
            app.http("POST", session, "alice", "40/ws/hub,");
            app.http("GET", session, "alice", "");
            polls.add(CompletableFuture.supplyAsync(
                    () -> List.of(
                            app.http("GET", session, "alice", "").body(),
                            app.http("GET", session, "alice", "").body()),
                    task -> new Thread(task).start()));
        }
        app.ws().emit("hub", "last", 1);
        app.bean(Engine.class).stop();
        polls.forEach(poll -> assertThat(poll.join())
                .as("a close packet, after which clients reconnect")
                .containsExactly("42/ws/hub,[\"last\",1]", "1"));
    }

    @Test
    void aTokenComesInTheConnectPacket() {
        app = App.with(Hub.class, OpenToTokens.class)
                .ownSecurity()
                .set("ws-cds.security.role-prefixes=SCOPE_")
                .start();
        Client client = app.connect(SOCKET, null);
        client.nextText();
        assertThat(client.sendText("40/ws/hub,").nextText()).startsWith("44").contains("401");
        assertThat(client.sendText("40/ws/hub,{\"token\":\"forged\"}").nextText())
                .startsWith("44")
                .contains("401");
        String auth = "40/ws/hub,{\"token\":\"" + Tokens.token("erin", null, "user", Duration.ofSeconds(6)) + "\"}";
        assertThat(client.sendText(auth).nextText()).startsWith("40");
        assertThat(client.sendText("42/ws/hub,0[\"who\"]").nextText()).contains("erin");
        assertThat(client.closing())
                .as("so that the client comes back with a new token")
                .isEqualTo("1008 The token has expired");
    }

    @Test
    void theUrlRulesOfAServiceApply() {
        app = App.with(Hub.class, AdminsOnly.class).ownSecurity().start();
        Map.of("alice", "40/ws/hub,{\"sid", "carol", "44/ws/hub,{\"message\":\"Access denied")
                .forEach((user, answer) -> {
                    Client client = app.connect(SOCKET, user);
                    client.nextText();
                    assertThat(client.sendText("40/ws/hub,").nextText()).startsWith(answer);
                });
    }

    @Test
    void joiningAgainKeepsTheRenewedLogin() {
        app = App.with(Hub.class, OpenToTokens.class)
                .ownSecurity()
                .set("ws-cds.security.role-prefixes=SCOPE_")
                .start();
        Client client = app.connect(SOCKET, null, Tokens.bearer("erin", null, "user ops"));
        client.nextText();
        client.sendText("40/ws/hub,").nextText();
        client.sendText("42/ws/hub,1[\"wsAuth\",{\"token\":\"" + Tokens.token("erin", null, "user", Duration.ofHours(1))
                        + "\"}]")
                .nextText();
        client.sendText("41/ws/hub,").sendText("40/ws/hub,").nextText();
        app.ws().emit("hub", "secret", 1, Audience.roles("ops"));
        app.ws().emit("hub", "marker", 1);
        assertThat(client.nextText()).contains("marker");
    }

    @Test
    void joiningAgainDoesNotRefillTheMessageBucket() {
        app = App.with(Hub.class)
                .set("ws-cds.limits.message-burst=20", "ws-cds.limits.message-rate=1")
                .start();
        Client client = app.connect(SOCKET, "alice");
        client.nextText();
        int answered = 0;
        for (int join = 0; join < 5; join++) {
            client.sendText("40/ws/hub,").nextText();
            for (int call = 0; call < 20; call++) {
                answered += client.sendText("42/ws/hub,1[\"who\"]").nextText().contains("alice") ? 1 : 0;
            }
            client.sendText("41/ws/hub,");
        }
        assertThat(answered).isBetween(20, 60);
    }

    static class AdminsOnly {

        @Bean
        SecurityFilterChain chain(HttpSecurity http) {
            return http.authorizeHttpRequests(requests -> requests.requestMatchers("/ws/hub")
                            .hasRole("admin")
                            .anyRequest()
                            .authenticated())
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }
    }

    @Test
    void aLogoutEndsTheSessionSoThatItCannotJoinAgain() {
        app = App.with(Hub.class, LoginTests.FormLogin.class).ownSecurity().start();
        assertThat(app.http("GET", POLLING, null, "").statusCode()).isEqualTo(401);
        String cookie = app.login("carol");
        Client client = app.connect(SOCKET, null, "Cookie", cookie);
        app.http("POST", "/logout", null, "", "Cookie", cookie);
        assertThat(client.closing()).startsWith("1008");
    }

    @Test
    void aPropertySwitchesItOff() {
        app = App.with(Hub.class).set("ws-cds.socket-io.enabled=false").start();
        assertThat(app.http("GET", POLLING, "alice", "").statusCode()).isEqualTo(404);
    }

    static class OpenToTokens extends Tokens {

        @Bean
        @Override
        public SecurityFilterChain resourceServer(HttpSecurity http) {
            return http.oauth2ResourceServer(server -> server.jwt(Customizer.withDefaults()))
                    .build();
        }
    }
}
