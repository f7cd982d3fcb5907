package io.github.wscds.it.spring;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.PcpFrame;
import io.github.wscds.WsRawHandler;
import io.github.wscds.annotation.CloudEvents;
import io.github.wscds.annotation.Pcp;
import io.github.wscds.annotation.WsBroadcast;
import io.github.wscds.annotation.WsContext;
import io.github.wscds.annotation.WsContract;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsRawEndpoint;
import io.github.wscds.annotation.WsRole;
import io.github.wscds.annotation.WsService;
import io.github.wscds.annotation.WsUser;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

/** Placeholders in each text attribute of the annotations. */
class PlaceholderTests {

    @AutoClose
    private static final App APP = App.with(Desk.class, Feed.class, Raw.class)
            .set(
                    "app.guest-role=intern, admin",
                    "app.event=ask",
                    "app.notice=memo",
                    "app.role=user",
                    "app.action=DO",
                    "app.room=hall",
                    "app.format=ws-kit",
                    "app.limit=10",
                    "app.path=board")
            .start();

    @AfterEach
    void reset() {
        APP.reset();
    }

    @Test
    void anEventsNameIsResolvedAsAMappingIs() {
        assertThat(APP.connect("/ws/board", "carol").result("ask", "{}"))
                .isEqualTo(json("1"))
                .isEqualTo(json(APP.http("POST", "/ask", "carol", "").body()));
    }

    @Test
    void rolesAndFiltersAreResolvedAndOnePropertyMayListSeveral() {
        Client guest = APP.connect("/ws/board", "alice").enter("hall");
        Client member = APP.connect("/ws/board", "carol").enter("hall");
        assertThat(APP.handshake("/ws/board", "dave")).isEqualTo(403);
        assertThat(APP.handshake("/ws/raw", "dave")).isEqualTo(403);
        assertThat(APP.handshake("/ws/raw", "carol")).isEqualTo(101);

        APP.ws().emit(new Desk.Notice("hi"));
        member.send("tell", "{}").send("finish", "{}");

        assertThat(member.until("end"))
                .extracting(frame -> frame.path("event").asString())
                .containsExactly("memo", "memo2");
        assertThat(guest.until("end")).isEmpty();
    }

    @Test
    void theAttributesOfFormatsAreResolvedAndOtherTextThatLooksLikeAPlaceholderStays() {
        Client pcp = APP.connect("/ws/board", "carol", "Sec-WebSocket-Protocol", PcpFrame.SUBPROTOCOL);
        Client cloud = APP.connect("/ws/board", "carol", "Sec-WebSocket-Protocol", "cloudevents.json");
        assertThat(pcp.sendText("pcp-action:DO\nwsId:1\n\n").nextText()).endsWith("\n\n1");

        APP.ws().emit(new Desk.Notice("hi"));

        assertThat(pcp.nextText()).contains("pcp-action:DO").endsWith("\n\nDear ${name}");
        JsonNode event = cloud.next();
        assertThat(Stream.of("type", "hall", "user")
                        .map(name -> event.path(name).toString()))
                .containsExactly("\"example.memo\"", "10", "\"hi\"");
    }

    @Test
    void formatsRepliesAndContractsAreResolved() {
        Client client = APP.connect("/ws/feed", "carol");

        assertThat(client.sendText("{\"type\":\"ask\",\"meta\":{\"correlationId\":\"1\"},\"payload\":{\"n\":10}}")
                        .next()
                        .path("type")
                        .asString())
                .isEqualTo("memo");
        assertThat(client.sendText("{\"type\":\"ask\",\"payload\":{\"n\":11}}").closing())
                .startsWith("1008 Contract");
    }

    @WsService(path = "${app.path}", requires = "${app.role}")
    @RestController
    static class Desk {

        @WsEvent("${app.notice}")
        @WsRole.Exclude("${app.guest-role}")
        @Pcp(action = "${app.action}", body = "Dear ${name}")
        @CloudEvents(type = "example.${app.notice}")
        @CloudEvents.Attribute(name = "${app.room}", json = "${app.limit}")
        record Notice(
                @CloudEvents.Attribute(name = "${app.role}") String text) {}

        @WsEvent("${app.event}")
        @Pcp(action = "${app.action}")
        @PostMapping("/${app.event}")
        int one() {
            return 1;
        }

        @WsEvent
        @WsBroadcast("${app.notice}2")
        @WsContext("${app.room}")
        @WsUser.Exclude("#{'ali' + 'ce'}")
        int tell() {
            return 1;
        }

        @WsEvent
        @WsBroadcast("${app.unset:end}")
        int finish() {
            return 1;
        }
    }

    @WsService(format = "${app.format}")
    @WsContract(
            initial = "${app.room}",
            transitions =
                    @WsContract.Transition(
                            from = "hall",
                            on = "${app.event}",
                            guard = "message.payload.n <= ${app.limit}"))
    static class Feed {

        @WsEvent(value = "ask", reply = "${app.notice}")
        void ask(int n) {}
    }

    @WsRawEndpoint(path = "raw", requires = "${app.role}")
    static class Raw implements WsRawHandler {}
}
