package io.github.wscds.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.Audience;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.cluster.redis.RedisAdapter;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Certificate;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Redis;
import io.github.wscds.it.support.Relay;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.util.StringUtils;

/** Two nodes while Redis fails, in each of its set-ups. */
@ExtendWith(OutputCaptureExtension.class)
class RedisOutageTests {

    private final Deque<AutoCloseable> resources = new ArrayDeque<>();
    private App first;
    private App second;
    private Client near;
    private Client far;
    private int round;

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable resource : resources) {
            resource.close();
        }
    }

    private <T extends AutoCloseable> T own(T resource) {
        resources.push(resource);
        return resource;
    }

    private void startNodes(int firstPort, int secondPort, String... properties) {
        first = own(App.with(Feed.class).redis(firstPort).set(properties).start());
        second = own(App.with(Feed.class).redis(secondPort).set(properties).start());
        near = first.connect("/ws/feed", "alice");
        far = second.connect("/ws/feed", "alice");
    }

    private static Health health(App node) {
        return node.context()
                .getBean("wsCdsHealthIndicator", HealthIndicator.class)
                .health();
    }

    private void awaitBoth(Status status) {
        await().until(() -> health(first).getStatus().equals(status)
                && health(second).getStatus().equals(status));
    }

    /** Emits until an event gets through in each direction, and skips what came before. */
    private void awaitFanOut() {
        for (App sender : List.of(first, second)) {
            String marker = "marker" + round++;
            Client receiver = sender == first ? far : near;
            await().atMost(App.PATIENCE.multipliedBy(2))
                    .pollInterval(Duration.ofMillis(100))
                    .until(() -> {
                        sender.ws().emit("feed", marker, null);
                        return receiver.unread().stream().anyMatch(frame -> frame.contains(marker));
                    });
            sender.ws().emit("feed", "end", null);
            near.until("end");
            far.until("end");
        }
    }

    @Test
    void downAtStartupThenKilledAndRestartedTwice(CapturedOutput log) throws IOException {
        Redis redis = own(new Redis());
        // The sender is held back until the receiver has subscribed, which it would otherwise wait for only briefly.
        Relay gate = own(new Relay(redis.port(), false));
        gate.refuse(true);
        startNodes(gate.port(), redis.port(), "ws-cds.adapter.buffer=20KB");
        for (int outage = 0; outage < 3; outage++) {
            awaitBoth(Status.DOWN);
            long dropped = first.exceeded(Limit.ADAPTER_BUFFER);
            Client removed = second.connect("/ws/feed", "bob");
            first.ws().disconnect("feed", Audience.users("bob"));
            IntStream.range(0, 500).forEach(n -> first.ws().emit("feed", "tick", n));
            IntStream.range(0, 500)
                    .forEach(n -> assertThat(near.next("tick").intValue()).isEqualTo(n));
            int waiting = (int) health(first).getDetails().get("waiting") - 1;
            assertThat(waiting).isBetween(50, 150);
            assertThat(health(first).getDetails()).containsEntry("dropped", dropped + 500 - waiting);

            redis.start();
            await().until(() -> health(second).getStatus().equals(Status.UP));
            gate.refuse(false);
            IntStream.range(500 - waiting, 500)
                    .forEach(n -> assertThat(far.next("tick").intValue()).isEqualTo(n));
            assertThat(removed.closing())
                    .as("a command outlives the events behind it")
                    .isEqualTo("1000");
            assertThat(removed.unread()).isEmpty();
            awaitBoth(Status.UP);
            awaitFanOut();
            await().until(() -> first.bean(RedisAdapter.class).waiting()
                            + second.bean(RedisAdapter.class).waiting()
                    == 0);
            gate.refuse(true);
            redis.kill();
        }
        assertThat(log.getAll()).contains("Redis is unavailable", "exceeded ws-cds.adapter.buffer", "Missed ");
    }

    /** The relay ends TLS, and lets the sender's events through while it swallows the answers, so they are sent twice. */
    @Test
    void aSilentLinkIsNoticedAndNothingIsLostOrRepeatedOverTlsWithAPassword() throws IOException {
        Redis redis = own(new Redis("requirepass secret").start());
        Relay senders = own(new Relay(redis.port(), true));
        Relay receivers = own(new Relay(redis.port(), true));
        startNodes(
                senders.port(),
                receivers.port(),
                StringUtils.concatenateStringArrays(
                        Certificate.bundle("truststore"),
                        new String[] {"spring.data.redis.ssl.bundle=loopback", "spring.data.redis.password=secret"}));
        awaitFanOut();

        senders.swallow(false, true);
        first.ws().emit("feed", "tick", 1);
        await().atMost(Duration.ofSeconds(15))
                .until(() -> health(first).getStatus().equals(Status.DOWN));
        first.ws().emit("feed", "tick", 2);
        first.ws().emit("feed", "end", null);

        senders.cut();
        assertThat(far.until("end"))
                .extracting(frame -> frame.path("data").intValue())
                .containsExactly(1, 2);
        near.until("end");

        receivers.swallow(true, true);
        await().atMost(Duration.ofSeconds(15))
                .until(() -> health(second).getStatus().equals(Status.DOWN));
        receivers.swallow(false, false);
        awaitFanOut();
    }

    @Test
    void aSentinelFailsOver() {
        Redis master = own(new Redis("repl-diskless-sync no").start());
        Redis replica = own(new Redis("replicaof 127.0.0.1 " + master.port()).start());
        await().until(() -> replica.ask("INFO", "replication").contains("master_link_status:up"));
        Redis sentinel = own(new Redis(
                        "sentinel monitor main 127.0.0.1 " + master.port() + " 1",
                        "sentinel down-after-milliseconds main 1500",
                        "sentinel failover-timeout main 5000")
                .start());
        startNodes(
                master.port(),
                master.port(),
                "spring.data.redis.sentinel.master=main",
                "spring.data.redis.sentinel.nodes=" + sentinel.address());
        awaitFanOut();
        await().until(() -> sentinel.ask("SENTINEL", "REPLICAS", "main").contains("master-link-status\nok"));

        master.kill();
        awaitFanOut();
        assertThat(replica.ask("PUBSUB", "NUMSUB", "ws-cds:application:/ws/feed"))
                .endsWith("\n2");
    }

    @Test
    void aThreeNodeClusterKeepsTheOrderAndSurvivesTheLossOfTheNodeInUse() {
        List<Redis> nodes = Stream.generate(
                        () -> own(new Redis("cluster-enabled yes", "cluster-node-timeout 2000").start()))
                .limit(3)
                .toList();
        for (int n = 0; n < 3; n++) {
            Stream<String> slots =
                    IntStream.range(n * 16_384 / 3, (n + 1) * 16_384 / 3).mapToObj(Integer::toString);
            nodes.get(n)
                    .ask(Stream.concat(Stream.of("CLUSTER", "ADDSLOTS"), slots).toArray(String[]::new));
            nodes.get(n)
                    .ask(
                            "CLUSTER",
                            "MEET",
                            "127.0.0.1",
                            Integer.toString(nodes.get((n + 1) % 3).port()));
        }
        await().until(() ->
                nodes.stream().allMatch(node -> node.ask("CLUSTER", "INFO").contains("cluster_state:ok")));
        startNodes(
                nodes.get(0).port(),
                nodes.get(0).port(),
                "spring.data.redis.cluster.nodes="
                        + nodes.stream().map(Redis::address).collect(Collectors.joining(",")));
        awaitFanOut();
        IntStream.range(0, 2000).forEach(n -> first.ws().emit("feed", "tick", n));
        IntStream.range(0, 2000)
                .forEach(n -> assertThat(far.next("tick").intValue()).isEqualTo(n));

        nodes.stream()
                .filter(node -> node.ask("INFO", "commandstats").matches("(?s).*cmdstat_publish:calls=\\d{4}.*"))
                .findFirst()
                .orElseThrow()
                .kill();
        awaitFanOut();
    }

    @WsService
    static class Feed {}
}
