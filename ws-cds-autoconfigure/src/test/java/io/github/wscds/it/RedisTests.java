package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.Audience;
import io.github.wscds.Operator;
import io.github.wscds.WsFacade;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsIgnore;
import io.github.wscds.annotation.WsOperator;
import io.github.wscds.annotation.WsRole;
import io.github.wscds.annotation.WsService;
import io.github.wscds.annotation.WsUser;
import io.github.wscds.internal.cluster.Losses;
import io.github.wscds.internal.cluster.redis.RedisAdapter;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Redis;
import io.micrometer.core.instrument.MeterRegistry;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** Nodes on a healthy Redis. */
@ExtendWith(OutputCaptureExtension.class)
class RedisTests {

    private static final String CHANNEL = "ws-cds:shop:/ws/feed";

    private static Redis redis;
    private static App first;
    private static App second;

    @BeforeAll
    static void start() {
        redis = new Redis().start();
        first = node(Feed.class).start();
        second = node(OlderFeed.class).start();
    }

    private static App.Builder node(Class<?>... beans) {
        return App.with(beans).tenants().redis(redis.port()).set("spring.application.name=shop");
    }

    @AfterAll
    static void stop() {
        first.close();
        second.close();
        redis.close();
    }

    @AfterEach
    void reset() {
        first.reset();
        second.reset();
    }

    @Test
    void tenThousandEventsArriveInOrderOnceEachWithAFlatThreadCount() {
        Client near = first.connect("/ws/feed", "alice");
        Client far = second.connect("/ws/feed", "alice");
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long started = threads.getTotalStartedThreadCount();
        IntStream.range(0, 10_000).forEach(n -> first.ws().forTenant("t1").emit("feed", "tick", n));
        first.ws().forTenant("t1").emit("feed", "marker", null);
        for (Client client : List.of(near, far)) {
            assertThat(client.until("marker").stream()
                            .map(frame -> frame.path("data").intValue())
                            .toList())
                    .isEqualTo(IntStream.range(0, 10_000).boxed().toList());
        }
        assertThat(threads.getTotalStartedThreadCount() - started).isLessThan(30);
    }

    @Test
    void aNodeThatLacksTheEventsTypeDeliversTheSameFrame() {
        Client near = first.connect("/ws/feed", "carol");
        Client far = second.connect("/ws/feed", "carol");
        Client other = second.connect("/ws/feed", "alice");
        first.ws().forTenant("t1").emit(new Feed.Priced("carol", new BigDecimal("1.10"), 0.1f, 1e21, "漢😀\n"));
        first.ws().forTenant("t1").emit("feed", "marker", null);
        assertThat(far.nextText()).isEqualTo(near.nextText()).contains("1.10").doesNotContain("carol");
        assertThat(other.until("marker")).isEmpty();
    }

    @Test
    void aLocalEmitStaysOnItsNode() {
        Client near = first.connect("/ws/feed", "alice");
        Client far = second.connect("/ws/feed", "alice");
        first.ws().forTenant("t1").local().emit("feed", "here", 1);
        first.ws().forTenant("t1").emit("feed", "marker", null);
        assertThat(near.until("marker")).hasSize(1);
        assertThat(far.until("marker")).isEmpty();
    }

    @Test
    void twoApplicationsOnOneRedisStayApart() {
        try (App other = App.with(Feed.class)
                .tenants()
                .redis(redis.port())
                .set("spring.application.name=other")
                .start()) {
            assertThat(redis.ask("PUBSUB", "CHANNELS", "*/ws/*").lines())
                    .containsExactlyInAnyOrder(CHANNEL, "ws-cds:other:/ws/feed");
            Client client = second.connect("/ws/feed", "alice");
            other.ws().forTenant("t1").emit("feed", "foreign", 1);
            await().until(() -> other.bean(RedisAdapter.class).waiting() == 0);
            first.ws().forTenant("t1").emit("feed", "marker", null);
            assertThat(client.until("marker")).isEmpty();
        }
    }

    @Test
    void aBatchJobEmitsAndItsEventsLeaveBeforeItEnds() {
        Client carol = second.connect("/ws/feed", "carol");
        long skipped = second.bean(Losses.class).count(Losses.Reason.SKIPPED);
        Losses jobLosses;
        WsFacade afterwards;
        try (App job = App.with()
                .ownSecurity()
                .redis(redis.port())
                .set("spring.main.web-application-type=none", "ws-cds.adapter.prefix=ws-cds:shop")
                .start()) {
            jobLosses = job.bean(Losses.class);
            afterwards = job.ws();
            job.ws().emit("feed", "without-tenant", 0);
            job.ws().forTenant("t1").emit(new Feed.Priced("carol", BigDecimal.ONE, 0, 0, ""));
            job.ws().forTenant("t1").emit(new Feed.ForCarolAsAdmin());
            IntStream.range(0, 1000).forEach(n -> job.ws().forTenant("t1").emit("feed", "tick", n));
            job.ws().forTenant("t1").disconnect("feed", Audience.users("carol"));
        }
        afterwards.emit("feed", "late", 0);
        assertThat(jobLosses.count(Losses.Reason.UNSENT)).isEqualTo(1);
        assertThat(carol.closing()).isEqualTo("1000");
        carol.next("priced");
        assertThat(carol.unread()).hasSize(1000);
        assertThat(second.bean(Losses.class).count(Losses.Reason.SKIPPED)).isEqualTo(skipped + 1);
    }

    /** The envelope here is version 1 as it is documented. It has to stay readable in every later release. */
    @Test
    void anUnknownOrDamagedEnvelopeIsSkippedAndARepeatIsDropped(CapturedOutput log) {
        String envelope = json("""
                {'v':1,'node':'n','seq':7,'tenant':'t1','include':{'operator':'OR','layers':{'USER':['alice']}},
                 'exclude':{'operator':'OR','layers':{}},'sender':null,'send':{'event':'e','data':1},'later':true}""").toString();
        Client client = second.connect("/ws/feed", "alice");
        Losses losses = second.bean(Losses.class);
        long skipped = losses.count(Losses.Reason.SKIPPED);
        List<String> bad = List.of(
                "",
                "garbage",
                "[]",
                envelope.substring(0, 60),
                envelope.replace("\"v\":1", "\"v\":2"),
                envelope.replace("USER", "PLANET"),
                envelope.replace("\"include\"", "\"inclde\""),
                envelope.replace("\"tenant\"", "\"tnant\""),
                envelope.replace("[\"alice\"]", "\"alice\""),
                envelope.replace("\"send\"", "\"teleport\""));
        bad.forEach(message -> redis.ask("PUBLISH", CHANNEL, message));
        redis.ask("PUBLISH", CHANNEL, envelope);
        redis.ask("PUBLISH", CHANNEL, envelope);
        redis.ask(
                "PUBLISH", CHANNEL, envelope.replace("\"seq\":7", "\"seq\":10").replace("\"e\"", "\"marker\""));
        assertThat(client.until("marker")).containsExactly(json("{'event':'e','data':1}"));
        assertThat(losses.count(Losses.Reason.SKIPPED) - skipped).isEqualTo(bad.size());
        assertThat(second.bean(MeterRegistry.class)
                        .get("ws.cds.cluster.lost")
                        .tag("reason", "missed")
                        .functionCounter()
                        .count())
                .isEqualTo(2);
        assertThat(log.getAll()).contains("Missed 2 envelopes");
    }

    @WsService
    @WsOperator(include = Operator.AND)
    static class Feed {

        @WsEvent
        record Priced(@WsUser @WsIgnore String to, BigDecimal price, float rate, double mass, String note) {}

        @WsEvent
        @WsUser("carol")
        @WsRole("admin")
        record ForCarolAsAdmin() {}
    }

    @WsService(path = "feed")
    static class OlderFeed {}
}
