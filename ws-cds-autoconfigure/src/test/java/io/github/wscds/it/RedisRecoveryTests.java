package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.Audience;
import io.github.wscds.WsFacade;
import io.github.wscds.internal.cluster.Losses;
import io.github.wscds.internal.cluster.redis.RedisAdapter;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.recovery.History;
import io.github.wscds.internal.recovery.RedisStore;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Redis;
import io.github.wscds.it.support.Relay;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import tools.jackson.databind.JsonNode;

class RedisRecoveryTests {

    @AutoClose
    private final Redis redis = new Redis().start();

    private static App node(int redisPort, String... settings) {
        return App.with(RecoveryTests.News.class)
                .redis(redisPort)
                .set("ws-cds.recovery.enabled=true", "ws-cds.adapter.prefix=app")
                .set(settings)
                .start();
    }

    @Test
    void clientsThatHopBetweenNodesAtRandomGetEveryEventOnceAndInOrder() {
        int total = 3000;
        try (App first = node(redis.port());
                App second = node(redis.port())) {
            List<App> nodes = List.of(first, second);
            String start = first.connect("/ws/news?resume=", "alice")
                    .next()
                    .path("offset")
                    .asString();
            List<CompletableFuture<List<Integer>>> clients = IntStream.range(0, 4)
                    .mapToObj(seed -> CompletableFuture.supplyAsync(
                            () -> hop(nodes, start, seed, total / 2), task -> new Thread(task).start()))
                    .toList();
            for (int n = 0; n < total; n++) {
                first.ws().emit("news", "n", n, Audience.contexts("room" + n % 2));
                second.ws().emit("news", "n", -1, Audience.contexts("elsewhere"));
                LockSupport.parkNanos(1_000_000);
            }
            for (int seed = 0; seed < clients.size(); seed++) {
                assertThat(clients.get(seed).join())
                        .isEqualTo(IntStream.iterate(seed % 2, n -> n < total, n -> n + 2)
                                .boxed()
                                .toList());
            }
        }
    }

    private static List<Integer> hop(List<App> nodes, String start, int seed, int expected) {
        Random random = new Random(seed);
        List<Integer> heard = new ArrayList<>();
        String offset = start;
        while (heard.size() < expected) {
            try (Client client = nodes.get(random.nextInt(2))
                    .connect("/ws/news?resume=" + offset + "&context=room" + seed % 2, "alice")) {
                for (int left = random.nextInt(200); left > 0 && heard.size() < expected; left--) {
                    JsonNode frame = client.next();
                    offset = frame.path("offset").asString();
                    if (frame.path("data").isInt()) {
                        heard.add(frame.path("data").asInt());
                    } else if (!frame.path("event").asString().equals("wsOffset")) {
                        assertThat(frame.path("data")).isEqualTo(json("{'recovered':true}"));
                    }
                }
            }
        }
        return heard;
    }

    @Test
    void aNodeCatchesUpAfterAnOutageAndAFlushIsALoss() throws IOException {
        try (Relay relay = new Relay(redis.port(), false);
                App steady = node(redis.port());
                App shaky = node(relay.port())) {
            Client far = shaky.connect("/ws/news", "alice");
            Client near = steady.connect("/ws/news", "alice");
            emitWithoutAnswer(shaky, relay, 1);
            near.next("n");
            steady.ws().emit("news", "n", 2);
            String offset = near.next().path("offset").asString();
            relay.cut();

            shaky.ws().emit("news", "n", 3);
            shaky.ws().disconnect("news", Audience.users("nobody"));
            assertThat(List.of(
                            far.next("n").asInt(),
                            far.next("n").asInt(),
                            far.next("n").asInt()))
                    .as("the batch whose answer was lost is not repeated")
                    .containsExactly(1, 2, 3);
            try (App late = node(redis.port())) {
                assertThat(RecoveryTests.resume(late, "alice", offset, "")).containsExactly(3, true);
            }
            redis.ask("FLUSHALL");
            assertThat(RecoveryTests.resume(steady, "alice", offset, "")).containsExactly(false);
            assertThat(far.next("wsResumed")).isEqualTo(json("{'recovered':false}"));
        }
    }

    /** A node asks for a stream's epoch before its first batch, so the answers are swallowed only after that. */
    private static void emitWithoutAnswer(App node, Relay relay, int number) {
        RedisStore store = node.bean(RedisStore.class);
        node.ws().disconnect("news", Audience.users("nobody"));
        await().until(() -> store.waiting() == 0);
        relay.swallow(false, true);
        node.ws().emit("news", "n", number);
    }

    @Test
    void aClientThatIsAheadOfANodeWithoutRedisGetsNothingTwice() throws IOException {
        try (Relay relay = new Relay(redis.port(), false);
                App steady = node(redis.port());
                App behind = node(relay.port())) {
            await().until(behind.bean(RedisStore.class)::isConnected);
            relay.refuse(true);
            relay.cut();
            Client before = steady.connect("/ws/news", "alice");
            steady.ws().emit("news", "n", 1);
            String offset = before.next().path("offset").asString();

            Client moved = behind.connect("/ws/news?resume=" + offset, "alice");
            Client confused = behind.connect("/ws/news?resume=99999999999999-1", "alice");
            Client overtaken = behind.connect("/ws/news?resume=" + offset + "000", "alice");
            Client socketIo = behind.connect("/socket.io/?EIO=4&transport=websocket", "alice");
            socketIo.nextText();
            socketIo.sendText("40/ws/news,{\"pid\":\"p\",\"offset\":\"" + offset + "\"}")
                    .nextText();
            assertThat(socketIo.nextText()).contains("wsResumed", "false", offset);
            assertThat(moved.next().toString()).contains("wsResumed", "false", offset);
            confused.next("wsResumed");
            overtaken.next("wsResumed");
            steady.ws().emit("news", "n", 2);
            relay.refuse(false);

            assertThat(moved.next("n").asInt()).isEqualTo(2);
            assertThat(socketIo.nextText()).startsWith("42/ws/news,[\"n\",2,");
            assertThat(overtaken.next("wsResumed"))
                    .as("a client that has had more than the stream still holds gets none of it again")
                    .isEqualTo(json("{'recovered':false}"));
            assertThat(confused.next("n").asInt())
                    .as("an offset that no node has given out holds nothing back")
                    .isOne();
        }
    }

    @Test
    void anExitThatANodeReadsLateDoesNotTakeARecoveredClientOutOfItsContext() {
        try (App steady = node(redis.port());
                App slow = node(redis.port())) {
            Client before = steady.connect("/ws/news", "alice");
            Client moved;
            synchronized (slow.bean(History.class).journal("/ws/news")) {
                steady.ws().exit("news", Audience.users("alice"), "room");
                steady.ws().emit("news", "n", 1);
                String offset = before.next().path("offset").asString();
                moved = slow.connect("/ws/news?context=room&resume=" + offset, "alice");
                await().until(() -> slow.bean(Engine.class).connectionCount() == 1);
            }
            boolean recovered = moved.next("wsResumed").path("recovered").asBoolean();

            steady.ws().emit("news", "n", 2, Audience.contexts("room"));
            steady.ws().emit("news", "end", 0);

            // A node that is held up for seconds gives up, and says so.
            assertThat(moved.until("end").size()).isGreaterThanOrEqualTo(recovered ? 1 : 0);
        }
    }

    @Test
    void aBatchThatIsSentAgainToARedisThatHasLostItIsNotRepeated() throws IOException {
        try (Relay relay = new Relay(redis.port(), false);
                App steady = node(redis.port());
                App shaky = node(relay.port())) {
            Client client = steady.connect("/ws/news", "alice");
            emitWithoutAnswer(shaky, relay, 1);
            client.next("n");
            relay.refuse(true);
            relay.cut();
            redis.ask("FLUSHALL");
            assertThat(client.next("wsResumed")).isEqualTo(json("{'recovered':false}"));
            try (App late = node(redis.port())) {
                Client moved = late.connect("/ws/news", "alice");
                relay.refuse(false);
                shaky.ws().emit("news", "n", 2);
                moved.next("wsResumed");
                assertThat(moved.next("n").asInt()).isEqualTo(2);
                await().until(() -> shaky.bean(Losses.class).count(Losses.Reason.UNSENT) == 1);
            }
        }
    }

    /** The outbox sends an event again until it is confirmed, whatever Redis has lost meanwhile. */
    @Test
    void anEventThatComesAgainInANewEpochIsKnownByItsId() {
        try (App app = node(redis.port())) {
            Client client = app.connect("/ws/news", "alice");
            app.ws().emit("news", "n", 1);
            client.next("n");

            redis.ask(
                    "EVAL",
                    "local last = redis.call('XREVRANGE', KEYS[1], '+', '-', 'COUNT', 1)[1]"
                            + " return redis.call('XADD', KEYS[1], '99999999999999-1', unpack(last[2]))",
                    "1",
                    "{app}:stream:/ws/news");
            app.ws().emit("news", "n", 2);

            client.next("wsResumed");
            assertThat(client.next("n").asInt()).isEqualTo(2);
        }
    }

    /** This entry is version 1 as it is documented. It has to stay readable in every later release. */
    @Test
    void aStoredEntryOfVersion1IsReplayedAndAnUnreadableOneIsALoss() {
        String command =
                json("{'send':{'event':'n','data':1},'tenant':null,'include':{'operator':'OR','layers':{}},'exclude':{'operator':'OR','layers':{}},'sender':null}")
                        .toString();
        String now = Long.toString(System.currentTimeMillis());
        redis.ask("XADD", "{app}:stream:/ws/news", "5-1", "v", "2", "t", now, "c", command);
        redis.ask("XADD", "{app}:stream:/ws/news", "5-2", "v", "1", "t", now, "c", command);
        try (App app = node(redis.port())) {
            assertThat(RecoveryTests.resume(app, "alice", "5-1", "")).containsExactly(1, true);
            assertThat(RecoveryTests.resume(app, "alice", "5-0", "")).containsExactly(false);
        }
    }

    @Test
    void aStreamThatHasGoneBackwardsBeginsANewEpoch() {
        try (App app = node(redis.port())) {
            Client client = app.connect("/ws/news", "alice");
            IntStream.range(0, 2).forEach(n -> app.ws().emit("news", "n", n));
            String first = client.next().path("offset").asString();
            String second = client.next().path("offset").asString();
            redis.ask(
                    "EVAL",
                    "redis.call('XDEL', KEYS[1], ARGV[2]) return redis.call('XSETID', KEYS[1], ARGV[1])",
                    "1",
                    "{app}:stream:/ws/news",
                    first,
                    second);
            client.next("wsResumed");
            app.ws().emit("news", "n", 2);
            client.next("n");
            assertThat(RecoveryTests.resume(app, "alice", second, "")).containsExactly(false);
        }
    }

    @Test
    void anEventThatNeverGotIntoTheStreamIsALoss() {
        try (App app = node(redis.port(), "ws-cds.adapter.buffer=1KB")) {
            Client client = app.connect("/ws/news", "alice");
            app.ws().emit("news", "n", "x".repeat(2000));
            assertThat(client.next("wsResumed")).isEqualTo(json("{'recovered':false}"));
        }
    }

    @Test
    void aJobWithoutTheServiceEmitsIntoItsHistoryEvenWhileItStarts() {
        try (App server = node(redis.port())) {
            Client client = server.connect("/ws/news?resume=", "alice");
            String offset = client.next().path("offset").asString();
            try (App job = App.with(Job.class)
                    .redis(redis.port())
                    .set(
                            "spring.main.web-application-type=none",
                            "ws-cds.recovery.enabled=true",
                            "ws-cds.adapter.prefix=app")
                    .ownSecurity()
                    .start()) {
                assertThat(client.next("n").asInt()).isOne();
                assertThat(job.bean(Losses.class).count(Losses.Reason.UNSENT)).isZero();

                RedisStore store = job.bean(RedisStore.class);
                redis.ask("ACL", "SETUSER", "default", "-eval");
                job.ws().emit("news", "n", 2);
                await().until(() -> !store.isConnected());
                redis.ask("ACL", "SETUSER", "default", "+eval");
                assertThat(client.next("n").asInt()).isEqualTo(2);
                await().until(store::isConnected);
            }
            assertThat(RecoveryTests.resume(server, "alice", offset, "")).containsExactly(1, 2, true);
        }
    }

    record Job(WsFacade ws) implements InitializingBean {

        @Override
        public void afterPropertiesSet() {
            ws.emit("news", "n", 1);
        }
    }

    @Test
    void healthIsDownWhileOnlyTheStreamsFail() {
        try (App server = node(redis.port())) {
            HealthIndicator health = server.context().getBean("wsCdsHealthIndicator", HealthIndicator.class);
            await().until(() -> health.health().getStatus().equals(Status.UP));
            redis.ask("ACL", "SETUSER", "default", "-eval", "-xread");
            await().until(() -> health.health().getStatus().equals(Status.DOWN));
            assertThat(server.bean(RedisAdapter.class).problem()).isNull();
        }
    }
}
