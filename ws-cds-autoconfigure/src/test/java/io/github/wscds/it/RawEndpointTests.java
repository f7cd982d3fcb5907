package io.github.wscds.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.PcpFrame;
import io.github.wscds.WsCloseException;
import io.github.wscds.WsRawHandler;
import io.github.wscds.WsRawSocket;
import io.github.wscds.annotation.WsRawEndpoint;
import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.RawClient;
import java.io.IOException;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.security.core.context.SecurityContextHolder;

class RawEndpointTests {

    @AutoClose
    private static final App APP = App.with(Files.class, Open.class)
            .set("ws-cds.limits.send-buffer=1MB")
            .start();

    private final Files files = APP.bean(Files.class);

    @AfterEach
    void reset() {
        APP.reset();
        files.log.clear();
    }

    @Test
    void anEndpointNeedsALoginUnlessItOptsOut() {
        assertThat(APP.handshake("/ws/files/a", null)).isEqualTo(401);
        assertThat(APP.handshake("/ws/files/open", null)).isEqualTo(101);
        assertThat(APP.handshake("/ws/files/a/b", "alice")).isEqualTo(404);
    }

    @Test
    void textAndBytesPassAsTheyAre() {
        Client client = APP.connect("/ws/files/a%20b", "alice");
        assertThat(client.nextText()).isEqualTo("a b for alice, plain");
        assertThat(client.sendText("{not json").nextText()).isEqualTo("{not json");
        assertThat(client.sendBytes(new byte[] {0, -1}).nextText()).isEqualTo("0x00ff");
        client.leave(4000, "done");
        await().until(() -> files.log.contains("close 4000 done"));
    }

    @Test
    void aPcpClientGetsFramesAndAClearError() {
        Client client = APP.connect("/ws/files/a", "alice", "Sec-WebSocket-Protocol", PcpFrame.SUBPROTOCOL);
        assertThat(client.nextText())
                .isEqualTo(PcpFrame.text("a for alice, pcp").toString());
        assertThat(client.sendText(PcpFrame.binary(new byte[] {1}).toString()).nextText())
                .isEqualTo("pcp-action:MESSAGE\npcp-body-type:binary\n\nAQ==");
        assertThat(PcpFrame.parse(client.sendText("no separator").nextText()).action())
                .isEqualTo("wsError");
        await().until(() -> files.log.contains("error WsException"));
    }

    @Test
    void aFailureGoesToTheErrorCallbackAndTheConnectionStays() {
        Client client = APP.connect("/ws/files/a", "alice");
        client.nextText();
        assertThat(client.sendText("fail").sendText("still here").nextText()).isEqualTo("still here");
        assertThat(files.log).containsExactly("error IOException");
    }

    @Test
    void anEndpointClosesWithACodeOrTerminates() {
        assertThat(APP.connect("/ws/files/a", "alice").sendText("close").closing())
                .isEqualTo("1008 no");
        assertThat(APP.connect("/ws/files/a", "alice").sendText("throw").closing())
                .isEqualTo("4003 thrown");
        RawClient client = APP.raw("/ws/files/a", "alice");
        client.send("terminate");
        assertThat(client.closeCode()).isEqualTo(1006);
    }

    @ParameterizedTest
    @ValueSource(strings = {"close", "throw", "terminate"})
    void noMessageIsHandledBehindTheOneThatEndsTheConnection(String last) {
        APP.connect("/ws/files/a", "alice")
                .sendText("hold")
                .sendText(last)
                .sendText("fail")
                .leave(4000, "done");
        await().until(() -> !files.log.isEmpty());
        assertThat(files.log).containsExactly("close 4000 done");
    }

    @Test
    void theUnsentBytesShowUntilTheBoundedQueueOverflows() {
        APP.raw("/ws/files/a", "alice").send("flood");
        await().until(() -> files.log.stream().anyMatch(line -> line.startsWith("close 1013")));
        assertThat(files.mostUnsent).isBetween(900_000L, 1024L * 1024);
    }

    @WsRawEndpoint(path = "files/{name}")
    static class Files implements WsRawHandler {

        final Queue<String> log = new ConcurrentLinkedQueue<>();
        volatile long mostUnsent;

        @Override
        public void onConnect(WsRawSocket socket) {
            String user = SecurityContextHolder.getContext().getAuthentication().getName();
            socket.send(socket.pathVariables().get("name") + " for " + user + (socket.isPcp() ? ", pcp" : ", plain"));
        }

        @Override
        public void onText(WsRawSocket socket, String text) throws IOException {
            switch (text) {
                case "fail" -> throw new IOException("On purpose");
                case "close" -> socket.disconnect(1008, "no");
                case "throw" -> throw new WsCloseException(4003, "thrown");
                case "hold" -> await().until(() -> !socket.isOpen());
                case "terminate" -> socket.terminate();
                case "flood" -> {
                    while (socket.isOpen()) {
                        mostUnsent = Math.max(mostUnsent, socket.unsentBytes());
                        socket.send(new byte[10_000]);
                    }
                }
                default -> socket.send(text);
            }
        }

        @Override
        public void onBinary(WsRawSocket socket, byte[] bytes) {
            socket.send(bytes);
        }

        @Override
        public void onClose(WsRawSocket socket, int code, String reason) {
            log.add("close " + code + " " + reason);
        }

        @Override
        public void onError(WsRawSocket socket, Throwable failure) {
            log.add("error " + failure.getClass().getSimpleName());
            throw new IllegalStateException("Must not come back here");
        }
    }

    @WsRawEndpoint(path = "files/open", requires = WsService.ANYONE)
    static class Open implements WsRawHandler {}
}
