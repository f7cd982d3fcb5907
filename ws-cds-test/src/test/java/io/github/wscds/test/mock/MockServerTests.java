package io.github.wscds.test.mock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.wscds.PcpFrame;
import io.github.wscds.client.WsClient;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.util.Collections;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MockServerTests {

    @RegisterExtension
    final WsMockServer mock = WsMockServer.of("""
        routes:
          /ws/shop:
            latency: 20ms
            onConnect: [{send: HELLO}]
            replies:
              - {event: sum, then: [{result: 5}, {after: 10ms, event: summed, data: {total: 5}}]}
              - {matches: bye, then: [{close: 4000, reason: Bye}]}
              - {matches: cut, then: [{terminate: true}]}
              - {then: [{send: "echo:${body}", fields: {n: "1"}}]}
          /ws/clock:
            pushes: [{every: 10ms, then: [{event: tick, data: 1}]}]
        """);

    @Test
    void onePathSpeaksPlainAndPcpAndRecordsBoth() throws Exception {
        Probe plain = new Probe(mock.url("/ws/shop?x=1"));
        Probe pcp = new Probe(mock.url("/ws/shop"), PcpFrame.SUBPROTOCOL);
        assertThat(plain.next()).isEqualTo("HELLO");
        assertThat(PcpFrame.parse(pcp.next())).isEqualTo(PcpFrame.text("HELLO"));
        long before = System.nanoTime();
        assertThat(plain.ask("hi")).isEqualTo("echo:hi");
        assertThat(System.nanoTime() - before).as("the latency").isGreaterThanOrEqualTo(20_000_000);
        assertThat(PcpFrame.parse(pcp.ask(PcpFrame.text("ho").toString())))
                .isEqualTo(PcpFrame.text("echo:ho").with("n", "1"));
        assertThat(mock.received("/ws/shop"))
                .containsExactly("hi", PcpFrame.text("ho").toString());
        assertThat(plain.ask("bye")).isEqualTo("4000 Bye");
        assertThat(pcp.ask(PcpFrame.text("cut").toString())).startsWith("1006");
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "pcp"})
    void theJavaClientGetsResultsEventsAndPushes(String format) {
        record Summed(int total) {}
        Queue<Object> heard = new ConcurrentLinkedQueue<>();
        try (WsClient shop =
                        WsClient.builder(mock.url("/ws/shop")).format(format).connect();
                WsClient clock = WsClient.builder(mock.url("/ws/clock")).connect()) {
            clock.on("tick", Integer.class, heard::add);
            shop.on("summed", Summed.class, heard::add).connected().join();
            assertThat(shop.call("sum", null, Integer.class).join()).isEqualTo(5);
            await().until(() -> heard.contains(new Summed(5)) && Collections.frequency(heard, 1) > 2);
        }
    }

    @Test
    void aTestSendsAndCutsWhenItLikes() throws Exception {
        Probe client = new Probe(mock.url("/ws/shop"));
        client.next();
        mock.send("/ws/shop", "now");
        assertThat(client.next()).isEqualTo("now");
        mock.terminate("/ws/shop");
        assertThat(client.next()).startsWith("1006");
        assertThatThrownBy(() -> new Probe(mock.url("/ws/none"))).hasCauseInstanceOf(WebSocketHandshakeException.class);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "port: 1 | no routes",
                "routes: {/a: {replys: []}} | replys",
                "routes: {/a: {latency: soon}} | soon",
                "routes: {/a: {onConnect: [{close: 1006}]}} | close code",
                "routes: {/a: {onConnect: [{data: 1}]}} | one of send"
            })
    void aWrongScriptSaysWhatIsWrong(String yaml, String problem) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> WsMockServer.of(yaml))
                .withMessageContaining(problem);
    }

    private static final class Probe implements WebSocket.Listener {

        private final BlockingQueue<String> frames = new LinkedBlockingQueue<>();
        private final WebSocket socket;

        Probe(URI url, String... subprotocol) {
            WebSocket.Builder builder = HttpClient.newHttpClient().newWebSocketBuilder();
            Stream.of(subprotocol).forEach(builder::subprotocols);
            socket = builder.buildAsync(url, this).join();
        }

        String next() throws InterruptedException {
            return frames.poll(30, TimeUnit.SECONDS);
        }

        String ask(String text) throws InterruptedException {
            socket.sendText(text, true).join();
            return next();
        }

        @Override
        public void onOpen(WebSocket opened) {
            opened.request(Long.MAX_VALUE);
        }

        @Override
        public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
            frames.add(text.toString());
            return null;
        }

        @Override
        public CompletionStage<?> onClose(WebSocket from, int code, String reason) {
            return onText(from, code + " " + reason, true);
        }

        @Override
        public void onError(WebSocket from, Throwable failure) {
            frames.add("1006");
        }
    }
}
