package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.Audience;
import io.github.wscds.WsContextGuard;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Tokens;
import jakarta.servlet.DispatcherType;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.IpAddressAuthorizationManager;
import org.springframework.util.Assert;
import tools.jackson.databind.JsonNode;

/** What a connection loses when {@code wsAuth} takes a role away. */
class RenewedRolesTests {

    private static final JsonNode LEFT = json("{'contexts':['staff:a'],'exit':true}");

    @AutoClose
    private static final App APP = App.with(Rooms.class, Vault.class, Local.class, Rules.class)
            .ownSecurity()
            .set("ws-cds.security.role-prefixes=SCOPE_")
            .start();

    private final Rooms rooms = APP.bean(Rooms.class);

    @AfterEach
    void reset() {
        APP.reset();
        rooms.exits.clear();
    }

    private static Client connect(String path) {
        return APP.connect(path, null, Tokens.bearer("erin", null, "user staff"));
    }

    private static String token(String scope) {
        return "{'token':'" + Tokens.token("erin", null, scope, Duration.ofHours(1)) + "'}";
    }

    private static List<JsonNode> heardIn(Client client, String... contexts) {
        Stream.of(contexts).forEach(context -> APP.ws().emit("rooms", "said", context, Audience.contexts(context)));
        APP.ws().emit("rooms", "end", 1);
        return client.until("end").stream().map(frame -> frame.path("data")).toList();
    }

    @Test
    void itLeavesWhatTheGuardsNoLongerGrantAndBothSidesAreTold() {
        Client client = connect("/ws/rooms").enter("staff:a").enter("public");
        assertThat(client.result("wsAuth", token("user staff")).isNull()).isTrue();

        assertThat(client.result("wsAuth", token("user"))).isEqualTo(LEFT);

        assertThat(client.next("wsContext")).isEqualTo(LEFT);
        assertThat(heardIn(client, "staff:a", "public", "staff:assigned"))
                .containsExactly(json("'public'"), json("'staff:assigned'"));
        await().until(() -> List.copyOf(rooms.exits).equals(List.of(List.of("staff:a"))));
    }

    @Test
    void aRefreshThatChangesNothingAsksNoGuard() {
        Client client = connect("/ws/rooms").enter("once");

        assertThat(client.result("wsAuth", token("user staff")).isNull()).isTrue();
        assertThat(client.result("wsAuth", token("user staff more")).path("contexts"))
                .isEqualTo(json("['once']"));
    }

    @Test
    void underUrlRulesThatNeedTheRequestOnlyALostRoleClosesTheConnection() {
        Client client = connect("/ws/local");

        assertThat(client.result("wsAuth", token("user staff more")).isNull()).isTrue();
        assertThat(client.send("wsAuth", token("user")).closing()).isEqualTo("1008 Access denied");
    }

    @Test
    void aGuardThatThrowsRefuses() {
        Client client = connect("/ws/rooms").enter("fragile");

        assertThat(client.send("wsAuth", token("user")).next("wsContext").path("contexts"))
                .isEqualTo(json("['fragile']"));
        assertThat(heardIn(client, "fragile")).isEmpty();
    }

    @Test
    void aGuardThatAgreesUnderTheOldLoginWhileItIsRenewedIsAskedAgain() throws InterruptedException {
        Client client = connect("/ws/rooms").send("wsContext", "{'context':'staff:slow'}");
        rooms.asked.await();

        client.result("wsAuth", token("user"));
        rooms.answer.countDown();

        assertThat(client.next("wsContext").path("contexts")).isEqualTo(json("['staff:slow']"));
        assertThat(heardIn(client, "staff:slow")).isEmpty();
    }

    @Test
    void aSocketIoClientIsToldToo() {
        Client io = connect("/socket.io/?EIO=4&transport=websocket");
        io.nextText();
        io.sendText("40/ws/rooms").nextText();
        io.sendText("42/ws/rooms,1[\"wsContext\",{\"context\":\"staff:a\"}]").nextText();

        assertThat(io.sendText("42/ws/rooms,[\"wsAuth\"," + json(token("user")) + "]")
                        .nextText())
                .isEqualTo("42/ws/rooms,[\"wsContext\"," + LEFT + "]");
    }

    @Test
    void losingTheRoleThatAUrlRuleDemandsClosesTheConnection() {
        assertThat(connect("/ws/vault").send("wsAuth", token("user")).closing()).isEqualTo("1008 Access denied");
    }

    static class Rules extends Tokens {
        @Bean
        @Override
        public SecurityFilterChain resourceServer(HttpSecurity http) {
            return http.authorizeHttpRequests(requests -> requests.dispatcherTypeMatchers(DispatcherType.ERROR)
                            .permitAll()
                            .requestMatchers("/ws/vault")
                            .hasAuthority("SCOPE_staff")
                            .requestMatchers("/ws/local")
                            .access((user, context) -> new AuthorizationDecision(
                                    context.getRequest().getRemotePort() > 0))
                            .requestMatchers("/ws/rooms")
                            .access(IpAddressAuthorizationManager.hasIpAddress("127.0.0.1"))
                            .anyRequest()
                            .authenticated())
                    .oauth2ResourceServer(server -> server.jwt(Customizer.withDefaults()))
                    .build();
        }
    }

    @WsService
    static class Vault {}

    @WsService
    static class Local {}

    @WsService
    static class Rooms implements WsContextGuard {

        final Queue<List<String>> exits = new ConcurrentLinkedQueue<>();
        final AtomicBoolean invited = new AtomicBoolean();
        final CountDownLatch asked = new CountDownLatch(1);
        final CountDownLatch answer = new CountDownLatch(1);

        @Override
        public boolean mayEnter(WsSocket socket, String context) {
            boolean staff = SecurityContextHolder.getContext()
                    .getAuthentication()
                    .getAuthorities()
                    .toString()
                    .contains("SCOPE_staff");
            if (context.equals("once")) {
                return !invited.getAndSet(true);
            }
            if (context.equals("staff:slow")) {
                asked.countDown();
                await().pollInSameThread().until(() -> answer.getCount() == 0);
            }
            Assert.state(staff || !context.equals("fragile"), "The directory is down");
            return staff || !context.startsWith("staff:");
        }

        @WsEvent
        void wsConnect(WsSocket socket) {
            socket.enter("staff:assigned");
        }

        @WsEvent
        void wsContext(List<String> contexts, boolean exit) {
            if (exit) {
                exits.add(contexts);
            }
        }
    }
}
