package io.github.wscds.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.WsFacade;
import io.github.wscds.annotation.CloudEvents;
import io.github.wscds.annotation.Pcp;
import io.github.wscds.annotation.WsContext;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.client.WsClient;
import io.github.wscds.client.WsClientBuilder;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.NodeTest;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The twin of {@code interop/cap/srv}, whose frames are compared with those of the CAP plugin itself. */
@Tag("interop")
class CapInteropTests {

    @Test
    void equalServicesGiveEqualFrames() throws Exception {
        try (App app = App.with(JsonService.class, PcpService.class, CloudService.class)
                .start()) {
            NodeTest.run("cap/differential.test.js", Map.of("PORT", app.port()));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ws", "socket.io"})
    void theJavaClientTalksToTheCapPlugin(String kind) throws Exception {
        ProcessBuilder command = new ProcessBuilder("node", "../interop/cap/serve.js").redirectErrorStream(true);
        command.environment().put("cds_websocket_kind", kind);
        Process cap = command.start();
        try {
            String port = cap.inputReader()
                    .lines()
                    .filter(line -> line.startsWith("ready on "))
                    .findFirst()
                    .orElseThrow()
                    .substring(9);
            assertThat(ask(
                            port,
                            kind,
                            "json",
                            "received",
                            Map.of("room", "a", "text", "漢😀", "count", 1),
                            JsonService.Received.class))
                    .isEqualTo(new JsonService.Received("a", "漢😀", 1));
            assertThat(ask(port, kind, "pcp", "mapped", new Send("a\nb", "9:05", 1, true), PcpService.Mapped.class))
                    .isEqualTo(new PcpService.Mapped("NEWS", "a\nb", "9:05", 2, false));
            assertThat(ask(port, kind, "cloud", "mapped", new CloudService.Order("t", "x"), CloudService.Mapped.class))
                    .isEqualTo(new CloudService.Mapped("t", "x"));
        } finally {
            cap.destroy();
        }
    }

    private static <T> T ask(String port, String kind, String path, String event, Object data, Class<T> type)
            throws Exception {
        WsClientBuilder builder = WsClient.builder(URI.create("ws://127.0.0.1:" + port + "/ws/" + path))
                .format(path.equals("cloud") ? "cloudevent" : path);
        try (WsClient client = (kind.equals("ws") ? builder : builder.socketIo()).connect()) {
            CompletableFuture<T> heard = new CompletableFuture<>();
            client.on(event, type, heard::complete);
            client.enter("a");
            client.connected().get(30, TimeUnit.SECONDS);
            if (kind.equals("socket.io") && path.equals("json")) {
                assertThat(client.call("echo", Map.of("text", "hi"), String.class)
                                .get())
                        .isEqualTo("hi");
            }
            client.emit("send", data);
            return heard.get(30, TimeUnit.SECONDS);
        }
    }

    record Send(@Pcp.Body String text, String title, int count, boolean flag) {}

    @WsService
    record JsonService(WsFacade ws) {

        @WsEvent
        record Received(@WsContext String room, String text, int count) {}

        @WsEvent
        void send(String room, String text, int count) {
            ws.emit(new Received(room, text, count));
            ws.withHeaders(Map.of("ws", Map.of("trace", text))).emit(new Received(room, text, count));
        }
    }

    @WsService(format = "pcp")
    record PcpService(WsFacade ws) {

        @WsEvent
        @Pcp.Event
        @Pcp(channel = "news")
        record Mapped(@Pcp.Action String kind, @Pcp.Body String text, String title, int count, boolean flag) {}

        @WsEvent
        @Pcp(action = "FIXED", body = "Fixed text", event = "other")
        record Fixed(String title) {}

        @WsEvent
        record Plain(String title) {}

        @WsEvent
        @Pcp.SideEffect
        @Pcp(channel = "sideeffects")
        record Changed(String sideEffectSource) {}

        @WsEvent
        @Pcp(action = "SEND")
        void send(@Pcp.Body String text, String title, int count, boolean flag) {
            ws.emit(new Mapped("NEWS", text, title, count + 1, !flag));
            ws.emit(new Fixed(title));
            ws.withHeaders(Map.of("ws", Map.of("pcp-action", "HEADER", "pcp-message", text)))
                    .emit(new Plain(title));
            ws.emit(new Changed("/Items(7)"));
        }
    }

    @WsService(format = "cloudevent")
    record CloudService(WsFacade ws) {

        @WsEvent
        record Plain(String text) {}

        @WsEvent
        @CloudEvents(type = "com.example.mapped", source = "/mapped")
        @CloudEvents.Attribute(name = "level", json = "5")
        record Mapped(
                @CloudEvents.Attribute(name = "subject") String topic, String text) {}

        record Order(
                @CloudEvents.Attribute(name = "subject") String topic, String text) {}

        @WsEvent
        record Modelled(
                String specversion, String type, String source, String subject, String datacontenttype, Plain data) {}

        @WsEvent
        @CloudEvents(type = "com.example.send")
        void send(@CloudEvents.Attribute(name = "subject") String topic, String text) {
            ws.emit(new Plain(text));
            ws.emit(new Mapped(topic, text));
            ws.withHeaders(Map.of("ws", Map.of("subject", topic, "cloudevent", Map.of("flag", true))))
                    .emit(new Plain(text));
            ws.emit(new Modelled(
                    "1.0", "com.example.modelled", "/modelled", topic, "application/json", new Plain(text)));
        }
    }
}
