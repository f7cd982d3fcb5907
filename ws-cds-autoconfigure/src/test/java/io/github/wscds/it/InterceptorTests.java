package io.github.wscds.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.WsCall;
import io.github.wscds.WsCloseException;
import io.github.wscds.WsConnection;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.WsFacade;
import io.github.wscds.WsHandshake;
import io.github.wscds.WsInterceptor;
import io.github.wscds.WsListener;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsIntercept;
import io.github.wscds.annotation.WsRateLimit;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.it.library.Library;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Database;
import io.github.wscds.it.support.Redis;
import java.security.Principal;
import java.util.Locale;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.core.annotation.Order;
import tools.jackson.databind.JsonNode;

/** Interceptors, listeners, refusals, and the limits on rates and connections. */
class InterceptorTests {

    private static final Queue<String> LOG = new ConcurrentLinkedQueue<>();

    @AutoClose
    private App app;

    @BeforeEach
    void clear() {
        LOG.clear();
    }

    @Test
    void interceptorsRunInOrderAroundTheHandlerAndMayStopIt() {
        app = App.with(Desk.class, Second.class, First.class).start();
        Client client = app.connect("/ws/desk", "alice");
        assertThat(client.result("ask", "'hi'").asString()).isEqualTo("HI");
        assertThat(LOG)
                .containsExactly(
                        "First",
                        "Second",
                        "OfService",
                        "OfEvent",
                        "handler",
                        "/OfEvent",
                        "/OfService",
                        "/Second",
                        "/First");
        LOG.clear();
        assertThat(client.result("ask", "'stop'").asString()).isEqualTo("stopped");
        assertThat(LOG).doesNotContain("handler");
        client.enter("a");
        assertThat(LOG).endsWith("First", "Second", "OfService", "/OfService", "/Second", "/First");
    }

    @Test
    void listenersHearOfUpgradesErrorsBroadcastsAndLimits() {
        app = App.with(Limited.class, Watcher.class)
                .set("ws-cds.limits.contexts=1")
                .start();
        Client client = app.connect("/ws/limited", "alice");
        String errorId = client.error("fail", "{}").at("/details/errorId").asString();
        client.errorCode("wsContext", "{'contexts':['a','b']}");
        app.ws().emit("limited", "news", 1);
        assertThat(client.until("echo")).hasSize(1);
        assertThat(LOG)
                .containsExactly(
                        "upgrade /ws/limited",
                        "error fail " + errorId,
                        "ws-cds.limits.contexts alice",
                        "broadcast news 1");
    }

    @Test
    void aConnectHandlerRefusesWithItsOwnCloseCode() {
        app = App.with(Desk.class).start();
        assertThat(app.connect("/ws/desk", "bob").closing()).isEqualTo("4401 Not for bob");
        app.reset();
        assertThat(LOG).isEmpty();
    }

    @Test
    void bySettingAnErrorClosesWithWsKitsCode() {
        app = App.with(Limited.class).set("ws-cds.close-on-error=true").start();
        Client client = app.connect("/ws/limited", "alice");
        assertThat(client.errorCode("busy", "{}")).isEqualTo("UNAVAILABLE");
        assertThat(client.errorCode("é".repeat(100), "{}")).isEqualTo("UNIMPLEMENTED");
        assertThat(client.closing()).startsWith("1008 UNIMPLEMENTED");
        assertThat(app.connect("/ws/limited", "alice").send("fail", "{}").closing())
                .startsWith("1011 INTERNAL");
    }

    @Test
    void aConnectionsRateAndTheNumberOfConnectionsAreLimited() {
        app = App.with(Limited.class)
                .set(
                        "ws-cds.limits.message-burst=3",
                        "ws-cds.limits.message-rate=1",
                        "ws-cds.limits.connections=3",
                        "ws-cds.limits.connections-per-user=2")
                .start();
        Client client = app.connect("/ws/limited", "alice");
        JsonNode refusal = Stream.generate(() -> client.error("busy", "{}"))
                .limit(50)
                .filter(error -> error.has("retryAfterMs"))
                .findFirst()
                .orElseThrow();
        assertThat(refusal.path("code").asString()).isEqualTo("RESOURCE_EXHAUSTED");
        assertThat(refusal.path("retryAfterMs").intValue()).isBetween(1, 1001);
        assertThat(app.connect("/ws/limited", "alice").errorCode("busy", "{}")).isEqualTo("UNAVAILABLE");
        assertThat(app.handshake("/ws/limited", "alice")).isEqualTo(429);
        app.connect("/ws/limited", "carol");
        assertThat(app.handshake("/ws/limited", "dave")).isEqualTo(503);
        client.close();
        await().until(() -> app.handshake("/ws/limited", "alice") == 101);
    }

    @Test
    void aUsersLimitHoldsAcrossConnectionsByKeyAndCost() {
        app = App.with(Limited.class).start();
        Client one = app.connect("/ws/limited", "alice");
        Client two = app.connect("/ws/limited", "alice");
        one.result("dear", "{}");
        two.result("cheap", "{}");
        JsonNode refusal = two.error("cheap", "{}");
        assertThat(refusal.path("retryable").booleanValue()).isTrue();
        assertThat(refusal.path("retryAfterMs").longValue()).isBetween(800_000L, 900_001L);
        one.result("own", "{}");
        app.connect("/ws/limited", "carol").result("dear", "{}");
        assertThat(app.exceeded(Limit.USER_RATE)).isEqualTo(1);
    }

    @Test
    void twoNodesShareAUsersLimitAndEachKeepsItsOwnWhileRedisIsDown() {
        try (Redis redis = new Redis().start();
                App first = App.with(Limited.class).redis(redis.port()).start();
                App second = App.with(Limited.class).redis(redis.port()).start()) {
            // A node that has waited a second for Redis counts alone, so each try is made by a new user.
            Client two = await().until(
                            () -> {
                                String user = "a*b" + UUID.randomUUID();
                                first.connect("/ws/limited", user).result("dear", "{}");
                                return second.connect("/ws/limited", user);
                            },
                            client -> client.call("dear", "{}").toString().contains("RESOURCE_EXHAUSTED"));
            assertThat(redis.ask("KEYS", "*"))
                    .startsWith("ws-cds:application:rate:")
                    .doesNotContain("a*b");

            redis.kill();
            two.result("dear", "{}");
            assertThat(two.errorCode("dear", "{}")).isEqualTo("RESOURCE_EXHAUSTED");
            redis.start();
            await().until(() -> redis.ask("FLUSHALL").equals("OK")
                    && two.call("dear", "{}").path("event").asString().equals("wsResult"));
            assertThat(redis.ask("DBSIZE")).isEqualTo("1");
        }
    }

    abstract static class Logging implements WsInterceptor {

        @Override
        public Object intercept(WsCall call, Chain chain) throws Exception {
            LOG.add(getClass().getSimpleName());
            Object result =
                    this instanceof OfEvent && call.data().asString().equals("stop") ? "stopped" : chain.proceed();
            LOG.add("/" + getClass().getSimpleName());
            return result;
        }
    }

    @Order(1)
    static class First extends Logging {}

    @Order(2)
    static class Second extends Logging {}

    static class OfService extends Logging {}

    static class OfEvent extends Logging {}

    @WsService
    @WsIntercept(OfService.class)
    static class Desk {

        @WsEvent
        void wsConnect(Principal user) {
            if (user.getName().equals("bob")) {
                throw new WsCloseException(4401, "Not for bob");
            }
        }

        @WsEvent
        void wsDisconnect() {
            LOG.add("wsDisconnect");
        }

        @WsEvent
        @WsIntercept(OfEvent.class)
        String ask(String text) {
            LOG.add("handler");
            return text.toUpperCase(Locale.ROOT);
        }
    }

    @WsService
    static class Limited {

        @WsEvent
        @WsRateLimit(capacity = 4, per = "1h", cost = 3, key = WsRateLimit.Key.USER)
        void dear() {}

        @WsEvent
        @WsRateLimit(capacity = 4, per = "1h", key = WsRateLimit.Key.USER)
        void cheap() {}

        @WsEvent
        @WsRateLimit(capacity = 4, per = "1h")
        void own() {}

        @WsEvent
        void busy() {
            throw new WsException(WsErrorCode.UNAVAILABLE, "Busy");
        }

        @WsEvent
        void fail() {
            throw new IllegalStateException("On purpose");
        }
    }

    record Watcher(WsFacade ws) implements WsListener {

        @Override
        public void onUpgrade(String path, WsHandshake handshake) {
            LOG.add("upgrade " + path);
            throw new IllegalStateException("A listener cannot refuse");
        }

        @Override
        public void onError(WsConnection connection, String event, Throwable failure, String errorId) {
            LOG.add("error " + event + " " + errorId);
        }

        @Override
        public void onBroadcast(String path, String tenant, String event, JsonNode data) {
            LOG.add("broadcast " + event + " " + data);
            ws.emit(path, "echo", data);
        }

        @Override
        public void onLimitExceeded(String limit, WsConnection connection) {
            LOG.add(limit + " " + connection.user().getName());
        }
    }

    @Test
    void aServicesRateLimitCoversItsEntities() {
        try (App library = App.with(Library.class, Thrifty.class)
                .tenants()
                .set(Database.H2.create(), "spring.jpa.hibernate.ddl-auto=update")
                .start()) {
            Client client = library.connect("/ws/library", "alice");
            client.result("Book:list", "{}");
            assertThat(client.errorCode("Book:list", "{}")).isEqualTo("RESOURCE_EXHAUSTED");
        }
    }

    @WsService(path = "library")
    @WsRateLimit(capacity = 1, per = "1h")
    static class Thrifty {}
}
