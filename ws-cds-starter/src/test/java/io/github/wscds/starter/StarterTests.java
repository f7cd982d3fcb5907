package io.github.wscds.starter;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;

/** This module's class path is the starter and nothing else: no Spring Security, Jetty, Redis or Actuator. */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT, properties = "server.address=127.0.0.1")
class StarterTests {

    @Test
    void oneDependencyAndOneClassAreAWorkingApp(@LocalServerPort int port) throws Exception {
        BlockingQueue<String> frames = new LinkedBlockingQueue<>();
        WebSocket socket = HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .buildAsync(URI.create("ws://127.0.0.1:" + port + "/ws/chat"), new WebSocket.Listener() {
                    @Override
                    public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
                        frames.add(text.toString());
                        return WebSocket.Listener.super.onText(from, text, last);
                    }
                })
                .get();
        socket.sendText("{\"event\":\"wsContext\",\"data\":{\"context\":\"a\"}}", true)
                .get();
        socket.sendText("{\"event\":\"message\",\"data\":{\"room\":\"a\",\"text\":\" \"}}", true)
                .get();
        socket.sendText("{\"event\":\"message\",\"data\":{\"room\":\"a\",\"text\":\"hi\"}}", true)
                .get();
        assertThat(frames.poll(30, TimeUnit.SECONDS)).contains("wsError", "INVALID_ARGUMENT");
        assertThat(frames.poll(30, TimeUnit.SECONDS))
                .isEqualTo("{\"event\":\"received\",\"data\":{\"room\":\"a\",\"text\":\"hi\"}}");
        socket.abort();
    }
}
