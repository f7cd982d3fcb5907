package io.github.wscds.it;

import io.github.wscds.WsFacade;
import io.github.wscds.annotation.CloudEvents;
import io.github.wscds.annotation.Pcp;
import io.github.wscds.annotation.WsContext;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.NodeTest;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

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
