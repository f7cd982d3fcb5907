package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.delivery.RecipientIndex;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Container;
import io.github.wscds.it.support.RawClient;
import java.security.Principal;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Inflater;
import org.eclipse.jetty.server.ServerConnector;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.jetty.JettyServerCustomizer;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.context.annotation.Bean;

/** Clients that read too slowly, send too fast or go silent, on each container. */
@ParameterizedClass
@EnumSource(Container.class)
class BackpressureTests {

    private static final String BULK = "x".repeat(32 * 1024);

    @Parameter
    Container container;

    @AutoClose
    private App app;

    private Feed start(String... properties) {
        app = App.with(Feed.class, SmallSocketBuffers.class)
                .on(container)
                .set(properties)
                .start();
        return app.bean(Feed.class);
    }

    @Test
    void twoHundredClientsThatStopReadingAreClosedWhileTheOthersMissNothing() {
        Feed feed = start("ws-cds.limits.send-buffer=256KB", "ws-cds.limits.send-timeout=2m");
        List<RawClient> stalled =
                Stream.generate(() -> app.raw("/ws/feed", "bob")).limit(200).toList();
        List<Client> readers =
                Stream.generate(() -> app.connect("/ws/feed", "alice")).limit(5).toList();
        for (int n = 0; app.exceeded(Limit.SEND_BUFFER) < 200; n++) {
            assertThat(n).as("events until all stalled clients are closed").isLessThan(2000);
            app.ws().emit("feed", "tick", List.of(n, BULK));
            for (Client reader : readers) {
                assertThat(reader.next("tick").get(0).intValue()).isEqualTo(n);
            }
        }
        await().until(() -> feed.closes.size() >= 200);
        assertThat(feed.closes).hasSize(200).containsOnly("bob 1013");
        assertThat(app.exceeded(Limit.SEND_BUFFER)).isEqualTo(200);
        assertThat(stalled.get(0).closeCode()).isEqualTo(1013);
        app.ws().emit("feed", "last", null);
        readers.forEach(reader -> assertThat(reader.until("last")).isEmpty());
    }

    @Test
    void aStuckWriteEndsTheConnectionEvenIfTheClientNeverReadsAgain() {
        Feed feed = start("ws-cds.limits.send-timeout=3s", "ws-cds.limits.send-buffer=64MB");
        RawClient stalled = app.raw("/ws/feed", "bob");
        IntStream.range(0, 400).forEach(n -> app.ws().emit("feed", "tick", BULK));
        await().until(() -> app.bean(Engine.class).connectionCount() == 0);
        assertThat(feed.closes).containsExactly("bob 1013");
        assertThat(app.exceeded(Limit.SEND_TIMEOUT)).isEqualTo(1);
        assertThat(stalled.closeCode()).as("the socket has ended").isIn(1001, 1006, 1013);
    }

    @Test
    void bySettingASlowClientLosesEventsAndStays() {
        Feed feed = start("ws-cds.limits.send-buffer=128KB", "ws-cds.limits.slow-client=drop");
        RawClient slow = app.raw("/ws/feed", "bob");
        int sent = 0;
        while (app.exceeded(Limit.SEND_BUFFER) < 10) {
            app.ws().emit("feed", "tick", List.of(sent++, BULK));
        }
        int last = -1;
        for (int n = 0; n < sent - 10; n++) {
            int number = json(slow.readText()).path("data").get(0).intValue();
            assertThat(number).isGreaterThan(last);
            last = number;
        }
        app.ws().emit("feed", "last", null);
        assertThat(slow.readText()).contains("last");
        assertThat(feed.closes).isEmpty();
    }

    @Test
    void aFloodPausesReadingAndLosesNothing() throws Exception {
        Feed feed = start("ws-cds.limits.waiting-messages=16");
        RawClient client = app.raw("/ws/feed", "alice");
        client.send("{\"event\":\"block\"}");
        Future<?> sending = CompletableFuture.runAsync(
                () -> IntStream.range(0, 3000).forEach(n -> client.send("{\"event\":\"count\",\"data\":" + n + "}")));
        await().until(() -> app.exceeded(Limit.WAITING_MESSAGES) > 0);
        assertThat(feed.counted).isEmpty();
        feed.gate.countDown();
        sending.get();
        await().until(() -> feed.counted.size() == 3000);
        assertThat(List.copyOf(feed.counted))
                .isEqualTo(IntStream.range(0, 3000).boxed().toList());
    }

    @Test
    void whileReadingIsPausedTheClientIsHeldBackAndNotTakenForDead() throws Exception {
        Feed feed = start(
                "ws-cds.limits.waiting-bytes=64KB", "ws-cds.heartbeat.interval=100ms", "ws-cds.heartbeat.timeout=3s");
        RawClient client = app.raw("/ws/feed", "alice");
        client.send("{\"event\":\"block\"}");
        String padded = "{\"event\":\"count\",\"data\":{\"n\":1,\"pad\":\"" + BULK + "\"}}";
        Future<?> sending =
                CompletableFuture.runAsync(() -> IntStream.range(0, 1500).forEach(n -> client.send(padded)));
        await().until(() -> app.exceeded(Limit.WAITING_BYTES) > 0);
        // Forty pings take longer than the heartbeat's timeout, and no answer could get through.
        for (int n = 0; n < 40; n++) {
            assertThat(client.read().opcode()).isEqualTo(RawClient.PING);
        }
        assertThat(sending).isNotDone();
        assertThat(app.exceeded(Limit.HEARTBEAT)).isZero();
        feed.gate.countDown();
        sending.get();
        await().until(() -> feed.counted.size() == 1500);
    }

    @Test
    void aSilentClientIsClosedAndOneThatAnswersStays() {
        Feed feed = start("ws-cds.heartbeat.interval=100ms", "ws-cds.heartbeat.timeout=3s");
        Client answering = app.connect("/ws/feed", "alice");
        RawClient silent = app.raw("/ws/feed", "bob");
        assertThat(silent.read().opcode()).isEqualTo(RawClient.PING);
        assertThat(silent.closeCode()).isEqualTo(1001);
        await().until(() -> feed.closes.contains("bob 1001"));
        answering.result("count", "1");
        assertThat(app.exceeded(Limit.HEARTBEAT)).isEqualTo(1);
    }

    @Test
    void shutdownFinishesCallsFlushesAndClosesWith1001() throws Exception {
        Feed feed = start("ws-cds.shutdown-timeout=20s");
        Client client = app.connect("/ws/feed", "alice");
        client.sendText("{\"event\":\"blockAside\",\"id\":1}");
        feed.blocked.await();
        Future<?> stopping = CompletableFuture.runAsync(app.context()::close);

        await().until(() -> app.handshake("/ws/feed", "carol") == 503);
        feed.gate.countDown();
        assertThat(client.next().path("event").asString()).isEqualTo("wsResult");
        assertThat(client.closing()).startsWith("1001");
        stopping.get();
        assertThat(feed.closes).contains("alice 1001");
    }

    @Test
    void shutdownDoesNotWaitForEverForAHandlerOrAClient() throws Exception {
        Feed feed =
                start("ws-cds.shutdown-timeout=2s", "ws-cds.limits.send-buffer=64MB", "ws-cds.limits.send-timeout=5m");
        app.raw("/ws/feed", "bob");
        IntStream.range(0, 400).forEach(n -> app.ws().emit("feed", "tick", BULK));
        app.connect("/ws/feed", "alice").sendText("{\"event\":\"block\"}");
        feed.blocked.await();
        app.bean(Engine.class).stop();
        assertThat(app.exceeded(Limit.SHUTDOWN)).isGreaterThanOrEqualTo(2);
        assertThat(app.bean(RecipientIndex.class).size()).isZero();
    }

    @Test
    void compressionIsAgreedToBySetting() throws Exception {
        start("ws-cds.compression.enabled=true");
        RawClient client = app.raw("/ws/feed", "alice", "Sec-WebSocket-Extensions", "permessage-deflate");
        app.ws().emit("feed", "tick", BULK);
        RawClient.Received frame = client.read();
        assertThat(frame.compressed()).isTrue();
        Inflater inflater = new Inflater(true);
        inflater.setInput(frame.payload());
        byte[] text = new byte[2 * BULK.length()];
        assertThat(json(new String(text, 0, inflater.inflate(text), UTF_8))
                        .path("data")
                        .asString())
                .isEqualTo(BULK);
    }

    @WsService
    static class Feed {

        final Queue<String> closes = new ConcurrentLinkedQueue<>();
        final Queue<Integer> counted = new ConcurrentLinkedQueue<>();
        final CountDownLatch blocked = new CountDownLatch(1);
        final CountDownLatch gate = new CountDownLatch(1);

        @WsEvent
        void block() throws InterruptedException {
            blocked.countDown();
            gate.await();
        }

        @WsEvent(concurrent = true)
        void blockAside() throws InterruptedException {
            block();
        }

        @WsEvent
        void count(int n) {
            counted.add(n);
        }

        @WsEvent
        void wsDisconnect(Principal user, int code) {
            closes.add(user.getName() + " " + code);
        }
    }

    /** The kernel would otherwise take megabytes for each stalled client. */
    static class SmallSocketBuffers {

        @Bean
        TomcatConnectorCustomizer tomcatBuffers() {
            return connector -> connector.setProperty("socket.txBufSize", "65536");
        }

        @Bean
        JettyServerCustomizer jettyBuffers() {
            return server -> ((ServerConnector) server.getConnectors()[0]).setAcceptedSendBufferSize(65536);
        }
    }
}
