package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.delivery.RecipientIndex;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Container;
import io.github.wscds.it.support.RawClient;
import jakarta.websocket.Session;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

@ParameterizedClass
@EnumSource(Container.class)
class DeliveryTests {

    private static final int LIMIT = 1024 * 1024;
    private static App app;

    @Parameter
    Container container;

    @BeforeParameterizedClassInvocation
    static void start(Container container) {
        app = App.with(Feed.class).on(container).start();
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        app.close();
    }

    @AfterEach
    void reset() {
        app.reset();
    }

    @Test
    void eventsOfEightThreadsArriveInOrderPerThread() {
        List<Client> clients =
                Stream.generate(() -> app.connect("/ws/feed", "alice")).limit(5).toList();
        CyclicBarrier together = new CyclicBarrier(8);
        for (int thread = 0; thread < 8; thread++) {
            int name = thread;
            new Thread(new FutureTask<>(() -> {
                        together.await();
                        for (int n = 0; n < 200; n++) {
                            app.ws().emit("feed", "tick", List.of(name, n));
                        }
                        return null;
                    }))
                    .start();
        }
        for (Client client : clients) {
            int[] expected = new int[8];
            for (int i = 0; i < 1600; i++) {
                JsonNode tick = client.next("tick");
                assertThat(tick.get(1).intValue())
                        .isEqualTo(expected[tick.get(0).intValue()]++);
            }
            assertThat(expected).containsOnly(200);
        }
    }

    @Test
    void aClientThatSeesItsSocketOpenMissesNoLaterEvent() {
        for (int n = 0; n < 100; n++) {
            try (RawClient client = app.raw("/ws/feed", "alice")) {
                app.ws().emit("feed", "tick", n);
                assertThat(client.readText()).isEqualTo("{\"event\":\"tick\",\"data\":" + n + "}");
            }
        }
    }

    @Test
    void framesOfEveryLengthClassArriveWhole() {
        Client client = app.connect("/ws/feed", "alice");
        int envelope = "{\"event\":\"tick\",\"data\":\"\"}".length();
        int[] sizes = {envelope, 125, 126, 127, 16_384, 16_385, 200, 65_535, 65_536, 300_000, 50};
        Arrays.stream(sizes).forEach(size -> app.ws().emit("feed", "tick", "x".repeat(size - envelope)));
        Arrays.stream(sizes)
                .forEach(size -> assertThat(client.nextText()).hasSize(size).endsWith("\"}"));
    }

    @Test
    void oneEventLargerThanTheSendBufferStillArrives() {
        Client client = app.connect("/ws/feed", "alice");
        app.ws().emit("feed", "tick", "x".repeat(5 * LIMIT));
        app.ws().emit("feed", "small", 1);
        assertThat(client.next("tick").asString()).hasSize(5 * LIMIT);
        client.next("small");
    }

    @Test
    void pongsDoNotDisturbTheEventsBetweenWhichTheyLand() {
        RawClient client = app.raw("/ws/feed", "alice");
        int pongs = 0;
        for (int n = 0; n < 500; n++) {
            client.send(RawClient.PING, true, new byte[] {1});
            app.ws().emit("feed", "tick", n);
        }
        for (int n = 0; n < 500 || pongs == 0; ) {
            RawClient.Received frame = client.read();
            if (frame.opcode() == RawClient.PONG) {
                pongs++;
            } else {
                assertThat(json(new String(frame.payload(), UTF_8)).path("data").intValue())
                        .isEqualTo(n++);
            }
        }
    }

    @Test
    void everyIndexIsEmptyAfterFiveHundredClientsVanish() throws IOException {
        List<RawClient> clients = new ArrayList<>();
        for (int n = 0; n < 500; n++) {
            RawClient client = app.raw("/ws/feed?id=tab" + n, n % 2 == 0 ? "alice" : "user" + n);
            client.send("{\"event\":\"wsContext\",\"id\":1,\"data\":{\"contexts\":[\"all\",\"own" + n + "\"]}}");
            assertThat(client.readText()).contains("wsResult");
            clients.add(client);
        }
        assertThat(app.bean(RecipientIndex.class).size()).isGreaterThan(1500);
        for (int n = 0; n < 500; n++) {
            if (n % 2 == 0) {
                clients.get(n).vanish();
            } else {
                clients.get(n).close();
            }
        }
        await().until(() -> app.bean(Engine.class).connectionCount() == 0);
        assertThat(app.bean(RecipientIndex.class).size()).isZero();
    }

    @Test
    void aMessageOfExactlyTheLimitPassesInFragmentsThatSplitCharacters() {
        RawClient client = app.raw("/ws/feed", "alice");
        byte[] message = messageOf(LIMIT);
        sendInFragments(client, message);
        assertThat(json(client.readText()).path("data"))
                .isEqualTo(json(new String(message, UTF_8)).path("data"));
    }

    @Test
    void oneByteMoreClosesWith1009() {
        long before = app.exceeded(Limit.MESSAGE_SIZE);
        RawClient client = app.raw("/ws/feed", "alice");
        sendInFragments(client, messageOf(LIMIT + 1));
        assertThat(client.closeCode()).isEqualTo(1009);
        assertThat(app.exceeded(Limit.MESSAGE_SIZE)).isEqualTo(before + 1);
    }

    @Test
    void theLimitHoldsForASingleFrameAndForBinaryOnes() {
        Client client = app.connect("/ws/feed", "alice");
        assertThat(client.sendBytes(messageOf(LIMIT)).next("wsResult").asString())
                .contains("😀");
        RawClient raw = app.raw("/ws/feed", "alice");
        raw.send(2, true, messageOf(LIMIT + 1));
        assertThat(raw.closeCode()).isEqualTo(1009);
    }

    @Test
    void messagesBeforeAnOversizedOneAreAnswered() {
        RawClient client = app.raw("/ws/feed", "alice");
        client.send(RawClient.TEXT, true, messageOf(100));
        client.send(RawClient.TEXT, true, messageOf(LIMIT + 1));
        assertThat(client.readText()).contains("wsResult");
        assertThat(client.closeCode()).isEqualTo(1009);
    }

    @Test
    void aCloseFrameWithoutAReasonOrWithoutACodeEndsTheConnection() {
        app.raw("/ws/feed", "alice").send(RawClient.CLOSE, true, new byte[] {0x03, (byte) 0xE9});
        app.raw("/ws/feed", "alice").send(RawClient.CLOSE, true, new byte[0]);
        await().until(() -> app.bean(Engine.class).connectionCount() == 0);
    }

    @Test
    void theNativeSessionIsTheContainersOwn() {
        String expected = container == Container.JETTY ? "jetty" : "jakarta";
        assertThat(app.connect("/ws/feed", "alice").result("session", "{}").asString())
                .isEqualTo(expected);
    }

    @Test
    void neitherCompressionNorAnUnknownSubprotocolIsAgreedTo() {
        RawClient client = app.raw(
                "/ws/feed",
                "alice",
                "Sec-WebSocket-Extensions",
                "permessage-deflate",
                "Sec-WebSocket-Protocol",
                "other");
        assertThat(client.status()).isEqualTo(101);
        assertThat(client.response()).doesNotContain("deflate", "other");
    }

    @Test
    void aBrokenHandshakeGetsAClientErrorAndLeavesNothingBehind() {
        assertThat(app.handshake("/ws/feed", "alice", "Sec-WebSocket-Version", "8"))
                .isEqualTo(426);
        assertThat(app.handshake("/ws/feed", "alice", "Connection", "keep-alive"))
                .isEqualTo(400);
        await().atMost(Duration.ofSeconds(8))
                .until(() -> app.bean(RecipientIndex.class).size() == 0);
    }

    private static byte[] messageOf(int size) {
        String head = "{\"event\":\"echo\",\"id\":1,\"data\":\"";
        int room = size - head.length() - 2;
        byte[] message = (head + "é漢😀".repeat(room / 9) + "x".repeat(room % 9) + "\"}").getBytes(UTF_8);
        assertThat(message).hasSize(size);
        return message;
    }

    private static void sendInFragments(RawClient client, byte[] message) {
        for (int from = 0; from < message.length; from += 10_007) {
            int to = Math.min(message.length, from + 10_007);
            client.send(
                    from == 0 ? RawClient.TEXT : RawClient.CONTINUATION,
                    to == message.length,
                    Arrays.copyOfRange(message, from, to));
        }
    }

    @WsService
    static class Feed {

        @WsEvent
        String echo(String text) {
            return text;
        }

        @WsEvent
        String session(WsSocket socket) {
            return socket.nativeSession(Session.class) != null
                    ? "jakarta"
                    : socket.nativeSession(org.eclipse.jetty.websocket.api.Session.class) != null ? "jetty" : "none";
        }
    }
}
