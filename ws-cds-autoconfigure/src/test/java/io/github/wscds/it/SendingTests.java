package io.github.wscds.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.WsSocket;
import io.github.wscds.annotation.Pcp;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.support.Telemetry;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.RawClient;
import io.github.wscds.spi.WsFormat;
import io.github.wscds.spi.WsFrame;
import io.github.wscds.spi.WsMessage;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.util.Assert;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.MissingNode;

/** What becomes of the frames that are meant for one connection alone. */
class SendingTests {

    @AutoClose
    private static final App APP = App.with(Desk.class, Picky.class)
            .set("ws-cds.limits.send-buffer=1MB", "ws-cds.limits.slow-client=drop", "ws-cds.limits.send-timeout=1h")
            .start();

    @AfterEach
    void reset() {
        APP.reset();
    }

    @Test
    void aSideEffectToOneSocketKeepsToItsChannels() {
        assertThat(APP.connect("/ws/desk?sideEffects=prices", "alice")
                        .send("restock", "{}")
                        .until("done"))
                .isEmpty();
        assertThat(APP.connect("/ws/desk?sideEffects=stock", "alice")
                        .send("restock", "{}")
                        .until("done"))
                .hasSize(1);
    }

    @Test
    void anAnswerThatTheFormatCannotWriteBecomesAnError() {
        assertThat(APP.connect("/ws/desk", "alice", "Sec-WebSocket-Protocol", "picky")
                        .sendText("big")
                        .nextText())
                .startsWith("wsError")
                .contains("INTERNAL");
    }

    @Test
    void anAnswerThatDoesNotFitClosesEvenAClientWhoseEventsAreDropped() {
        RawClient stalled = APP.raw("/ws/desk", "alice");
        stalled.send("{\"event\":\"unknown\"}");
        stalled.readText();
        await().until(() -> {
            APP.ws().emit("desk", "filler", "x".repeat(500_000));
            return APP.exceeded(Limit.SEND_BUFFER) > 20;
        });
        Telemetry.Counts counts = APP.bean(Telemetry.class).of("/ws/desk");
        assertThat(counts.closes().get("1013").sum()).isZero();
        // The socket's own buffers may still take the first few.
        IntStream.range(0, 20).forEach(id -> stalled.send("{\"event\":\"big\",\"id\":" + id + "}"));
        await().until(() -> counts.closes().get("1013").sum() == 1);
    }

    @WsService
    static class Desk {

        @WsEvent
        @Pcp.SideEffect
        @Pcp(channel = "stock")
        record Restocked(String sideEffectSource) {}

        @WsEvent
        void restock(WsSocket socket) {
            socket.emit(new Restocked("/Items"));
            socket.emit("done", null);
        }

        @WsEvent
        String big() {
            return "x".repeat(900_000);
        }
    }

    static class Picky implements WsFormat {

        @Override
        public String name() {
            return "picky";
        }

        @Override
        public String subprotocol() {
            return name();
        }

        @Override
        public WsMessage decode(WsFrame frame, Service service) {
            return WsMessage.of(frame.asText(), MissingNode.getInstance()).withId(IntNode.valueOf(1));
        }

        @Override
        public WsFrame encode(WsMessage message, Service service) {
            Assert.isTrue(!message.event().equals(WsMessage.RESULT), "No results");
            return WsFrame.text(message.event() + " " + message.data());
        }
    }
}
