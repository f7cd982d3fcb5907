package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.Audience;
import io.github.wscds.WsConnection;
import io.github.wscds.WsContextGuard;
import io.github.wscds.WsFacade;
import io.github.wscds.WsListener;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsRecovery;
import io.github.wscds.annotation.WsService;
import io.github.wscds.client.WsClient;
import io.github.wscds.client.WsClientBuilder;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.recovery.History;
import io.github.wscds.internal.recovery.HistoryStore;
import io.github.wscds.internal.support.Digests;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.NodeTest;
import io.github.wscds.it.support.Redis;
import io.github.wscds.it.support.Relay;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.Assert;
import tools.jackson.databind.JsonNode;

class RecoveryTests {

    private static final String[] ON = {"ws-cds.recovery.enabled=true"};

    @AutoClose
    private App app;

    private static String offsetOf(App node, String user) {
        JsonNode first = node.connect("/ws/news?resume=", user).next();
        assertThat(first.path("data")).isEqualTo(json("{'recovered':false}"));
        return first.path("offset").asString();
    }

    /** Returns the numbers of the replay, and then whether it has recovered. */
    static List<Object> resume(App node, String user, String offset, String more) {
        Client client = node.connect("/ws/news?resume=" + offset + more, user);
        List<Object> seen = new ArrayList<>();
        for (JsonNode frame = client.next(); ; frame = client.next()) {
            if (frame.path("event").asString().equals("wsResumed")) {
                seen.add(frame.at("/data/recovered").asBoolean());
                return seen;
            }
            seen.add(
                    frame.path("data").isInt()
                            ? frame.path("data").asInt()
                            : frame.path("event").asString());
        }
    }

    @Test
    void aReplayGoesByThePresentIdentityTenantAndGuard() {
        app = App.with(News.class).tenants().set(ON).start();
        String offset = offsetOf(app, "alice");
        WsFacade t1 = app.ws().forTenant("t1");
        t1.emit("news", "n", 1);
        t1.emit("news", "n", 2, Audience.roles("admin"));
        t1.emit("news", "n", 3, Audience.contexts("a"));
        t1.emit("news", "n", 4, Audience.contexts("secret"));
        t1.emit("news", "n", 5, Audience.everyone().except(Audience.users("carol")));
        app.ws().forTenant("t2").emit("news", "n", 6);
        assertThat(resume(app, "alice", offset, "")).containsExactly(1, 2, 5, true);
        assertThat(resume(app, "carol", offset, "&context=a&context=secret")).containsExactly("wsError", 1, 3, true);
        assertThat(resume(app, "bob", offset, "&context=a")).containsExactly(6, true);
        List.of("nonsense", "1-0", offset + "99", "0-0")
                .forEach(forged -> assertThat(resume(app, "carol", forged, "")).containsExactly(false));
    }

    @Test
    void aContextThatTheClientHasMissedIsALoss() {
        app = App.with(News.class).set(ON).start();
        String offset = offsetOf(app, "alice");
        assertThat(resume(app, "alice", offset, "&context=broken")).containsExactly("wsError", false);
        app.ws().enter("news", Audience.users("alice"), "a");
        assertThat(resume(app, "alice", offset, "")).containsExactly(false);
        assertThat(resume(app, "alice", offset, "&context=a")).containsExactly(true);
        assertThat(resume(app, "carol", offset, "")).containsExactly(true);
    }

    @Test
    void aQuietClientsOffsetKeepsUpWithTheEventsOfOthers() {
        app = App.with(News.class).set(ON).set("ws-cds.recovery.max-count=2").start();
        Client quiet = app.connect("/ws/news?resume=", "alice");
        quiet.next("wsResumed");
        IntStream.range(0, 5).forEach(n -> app.ws().emit("news", "n", n, Audience.users("carol")));
        await().atMost(App.PATIENCE)
                .until(() -> resume(app, "alice", quiet.next().path("offset").asString(), "")
                        .equals(List.of(true)));
    }

    @Test
    void aClientIsSparedItsOwnBroadcastToTheOthers() {
        app = App.with(News.class).set(ON).start();
        Client client = app.connect("/ws/news?resume=", "alice");
        JsonNode first = client.next();
        client.result("shout", "7");
        String offset = first.path("offset").asString();
        assertThat(resume(app, "carol", offset, "")).containsExactly(7, true);
        assertThat(resume(
                        app,
                        "alice",
                        offset,
                        "&previous=" + first.at("/headers/connection").asString()))
                .containsExactly(true);
    }

    @Test
    void recoveredIsFalseAfterTrimmingOrARestartAndTrueOnAQuietService() {
        app = App.with(News.class)
                .set(ON)
                .set("ws-cds.recovery.max-count=2", "ws-cds.recovery.max-age=1s")
                .start();
        String early = offsetOf(app, "alice");
        IntStream.range(0, 3).forEach(n -> app.ws().emit("news", "n", n));
        assertThat(resume(app, "alice", early, "")).containsExactly(false);
        String before = offsetOf(app, "alice");
        app.ws().emit("news", "n", 3);
        String last = offsetOf(app, "alice");
        await().until(() -> resume(app, "alice", before, "").equals(List.of(false)));
        assertThat(resume(app, "alice", last, "")).containsExactly(true);
        app.close();
        app = App.with(News.class).set(ON).start();
        assertThat(resume(app, "alice", last, "")).containsExactly(false);
    }

    @Test
    void aReplayLargerThanTheSendBufferIsPaced() {
        app = App.with(News.class).set(ON).set("ws-cds.limits.send-buffer=64KB").start();
        String offset = offsetOf(app, "alice");
        app.reset();
        IntStream.range(0, 2000).forEach(n -> app.ws().emit("news", "big", "x".repeat(4000)));
        assertThat(resume(app, "alice", offset, "")).hasSize(2001).endsWith(true);
    }

    @Test
    void aLossIsToldBeforeAnyEventThatFollowsIt() {
        app = App.with(News.class).set(ON).start();
        String offset = offsetOf(app, "alice");
        app.ws().enter("news", Audience.users("alice"), "a");
        app.ws().emit("news", "n", 1);
        Client client = app.connect("/ws/news?resume=" + offset, "alice");
        assertThat(client.next("wsResumed")).isEqualTo(json("{'recovered':false}"));
        assertThat(client.next("n").asInt()).isOne();

        Client unknown = app.connect("/ws/news?resume=1-1&context=noisy", "carol");
        assertThat(unknown.next("wsResumed")).isEqualTo(json("{'recovered':false}"));
        assertThat(unknown.next().has("offset"))
                .as("what came while it connected")
                .isTrue();
        app.ws().emit("news", "marker", null);
        assertThat(unknown.until("marker")).isEmpty();
    }

    @Test
    void whatAListenerEmitsDuringADeliveryComesAfterIt() {
        app = App.with(News.class, Alarm.class)
                .set(ON)
                .set("ws-cds.limits.contexts=1")
                .start();
        Client full = app.connect("/ws/news", "alice").enter("a");
        Client roomy = app.connect("/ws/news", "carol");
        app.ws().enter("news", Audience.everyone(), "b");
        app.ws().emit("news", "marker", null);
        assertThat(roomy.until("marker")).as("it had entered by then").hasSize(1);
        assertThat(full.until("marker")).isEmpty();
    }

    record Alarm(ObjectProvider<WsFacade> ws) implements WsListener {

        @Override
        public void onLimitExceeded(String limit, WsConnection connection) {
            ws.getObject().emit("news", "alarm", null, Audience.contexts("b"));
        }
    }

    @Test
    void aSocketIoNoteOutlivesARefusalAndIsUsedOnce() {
        app = App.with(Hub.class).set(ON).set("ws-cds.limits.connections=1").start();
        Client client = app.connect("/socket.io/?EIO=4&transport=websocket", "alice");
        client.nextText();
        String pid = json(client.sendText("40/ws/hub,").nextText().substring("40/ws/hub,".length()))
                .path("pid")
                .asString();
        String join = "40/ws/hub,{\"pid\":\"" + pid + "\"}";
        client.sendText("41/ws/hub,");
        await().until(() -> app.bean(Engine.class).connectionCount() == 0);

        HistoryStore notes = app.bean(History.class).store();
        String key = Digests.of(List.of("/ws/hub", "", "alice", pid));
        notes.remember(key, requireNonNull(notes.recall(key)));

        Client other = app.connect("/ws/hub", "carol");
        assertThat(client.sendText(join).nextText()).startsWith("44").contains("503");
        other.close();
        await().until(() -> app.bean(Engine.class).connectionCount() == 0);
        assertThat(client.sendText(join).nextText()).startsWith("40").contains(pid);
        assertThat(notes.recall(key)).isNull();
    }

    @Test
    void aServiceDecidesForItself() {
        app = App.with(News.class, Kept.class).start();
        assertThat(resume(app, "alice", "1-1", "")).containsExactly(false);
        assertThat(app.connect("/ws/kept?resume=", "alice").next().has("offset"))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({"json,false", "pcp,false", "cloudevent,false", "json,true"})
    void theJavaClientRecoversAfterACut(String format, boolean socketIo) throws IOException {
        app = App.with(Hub.class).set(ON).start();
        Relay relay = app.track(new Relay(app.port(), false));
        WsClientBuilder builder = WsClient.builder(URI.create("ws://127.0.0.1:" + relay.port() + "/ws/hub"))
                .format(format)
                .header("Authorization", App.withLogin("alice").get("Authorization"))
                .backoff(Duration.ofMillis(20), Duration.ofMillis(100));
        WsClient client = app.track((socketIo ? builder.socketIo() : builder).connect());
        Queue<Integer> heard = new ConcurrentLinkedQueue<>();
        client.on("said", Hub.Said.class, said -> heard.add(said.n())).enter("a b");
        client.connected()
                .thenCompose(open -> client.call("who", null, String.class))
                .join();
        relay.swallow(false, true);
        app.ws().emit(new Hub.Said("a b", "missed", 1));
        relay.cut();

        app.ws().emit(new Hub.Said("a b", "missed", 2));
        await().until(() -> heard.contains(2));
        assertThat(heard).containsExactly(1, 2);
    }

    @Test
    @Tag("interop")
    void socketIosOwnClientReportsThatItHasRecovered() throws Exception {
        try (Redis redis = new Redis().start();
                App node = App.with(Hub.class).set(ON).redis(redis.port()).start()) {
            NodeTest.run("recovery.test.js", Map.of("PORT", node.port()));
        }
    }

    @WsService
    static class News implements WsContextGuard {

        @WsEvent
        void shout(int n, WsSocket socket) {
            socket.broadcast("n", n);
        }

        @Override
        public boolean mayEnter(WsSocket socket, String context) {
            Assert.state(!context.equals("broken"), "The database is down");
            if (context.equals("noisy")) {
                socket.broadcastAll("n", 0);
            }
            return !context.equals("secret");
        }
    }

    @WsService
    @WsRecovery
    static class Kept {}
}
