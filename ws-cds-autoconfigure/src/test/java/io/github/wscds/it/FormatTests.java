package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cloudevents.CloudEvent;
import io.cloudevents.core.builder.CloudEventBuilder;
import io.cloudevents.jackson.JsonFormat;
import io.github.wscds.Audience;
import io.github.wscds.ODataPath;
import io.github.wscds.PcpFrame;
import io.github.wscds.annotation.WsBroadcast;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsFormatAttribute;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.dispatch.service.Service;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Redis;
import io.github.wscds.spi.WsFormat;
import io.github.wscds.spi.WsFrame;
import io.github.wscds.spi.WsMessage;
import java.net.URI;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.Assert;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/** All formats at once. The events come from another node, whose Redis envelope has to carry their mappings. */
class FormatTests {

    private static final String PROTOCOL = "Sec-WebSocket-Protocol";
    private static final JsonFormat SDK = new JsonFormat();

    private static Redis redis;
    private static App sender;
    private static App app;

    private final Client json = app.connect("/ws/shop", "alice");
    private final Client pcp = app.connect("/ws/shop", "alice", PROTOCOL, "other, v10.pcp.sap.com");
    private final Client cloud = app.connect("/ws/shop", "alice", PROTOCOL, "cloudevents.json");

    @BeforeAll
    static void start() {
        redis = new Redis().start();
        sender = App.with(Shop.class).redis(redis.port()).start();
        app = App.with(Shop.class, Pinned.class, Generic.class, Lines.class)
                .redis(redis.port())
                .start();
    }

    @AfterAll
    static void stop() {
        sender.close();
        app.close();
        redis.close();
    }

    @AfterEach
    void reset() {
        app.reset();
        sender.reset();
    }

    private static CloudEvent read(Client client) {
        return SDK.deserialize(client.nextText().getBytes(UTF_8));
    }

    private JsonNode callCloud(CloudEventBuilder event) {
        byte[] written = SDK.serialize(event.withId("1")
                .withSource(URI.create("/test"))
                .withExtension("wsid", "c")
                .build());
        JsonNode answer = cloud.sendText(new String(written, UTF_8)).next();
        assertThat(answer.path("wsid").asString()).isEqualTo("c");
        return answer.path("data");
    }

    private PcpFrame callPcp(String fields, String body) {
        PcpFrame answer =
                PcpFrame.parse(pcp.sendText(fields + "\nwsId:7\n\n" + body).nextText());
        assertThat(answer.fields()).containsEntry("wsId", "7");
        return answer;
    }

    @Test
    void eachClientGetsTheSameBroadcastInItsOwnFormat() {
        Client elsewhere = sender.connect("/ws/shop", "alice", PROTOCOL, "cloudevents.json");
        sender.ws().emit(new Shop.Plain("a:b", 2, List.of("x"), null, "hidden"));
        assertThat(pcp.subprotocol()).isEqualTo("v10.pcp.sap.com");
        assertThat(json.next("plain")).isEqualTo(json("{'name':'a:b','count':2,'tags':['x'],'missing':null}"));
        assertThat(pcp.nextText())
                .isEqualTo("pcp-action:MESSAGE\npcp-body-type:text\nname:a\\:b\ncount:2\ntags:[\"x\"]\n\n");
        CloudEvent event = read(cloud);
        assertThat(event.getType()).isEqualTo("Shop.plain");
        assertThat(new String(event.getData().toBytes(), UTF_8)).contains("a:b").doesNotContain("hidden");
        assertThat(read(elsewhere)).as("its id and time on another node").isEqualTo(event);
    }

    @Test
    void annotationsMapAnEventForEachFormatAndLeaveTheOthersAlone() {
        sender.ws().emit(new Shop.Priced("tea", "line\n\nbreak", 1.5));
        assertThat(json.next("priced").propertyNames()).containsExactly("item", "note", "price");
        assertThat(pcp.nextText())
                .isEqualTo(
                        "pcp-action:PRICE\npcp-event:priced\npcp-channel:amc\\://shop\npcp-body-type:text\nitem:tea\nprice:1.5\n\nline\n\nbreak");
        CloudEvent event = read(cloud);
        assertThat(List.of(
                        event.getType(),
                        event.getSource().toString(),
                        event.getSubject(),
                        event.getExtension("version")))
                .containsExactly("shop.priced", "/shop", "tea", 5);
        assertThat(json(new String(event.getData().toBytes(), UTF_8)).propertyNames())
                .containsExactly("note", "price");
    }

    @Test
    void noValueCanInjectAFieldAndBytesStayBytes() {
        String attack = "x\nevil:1\n\n";
        sender.ws().emit(new Shop.Dynamic(attack, attack, attack, new byte[] {0, -1}, 1L << 40));
        PcpFrame frame = PcpFrame.parse(pcp.nextText());
        assertThat(frame.fields())
                .containsOnlyKeys("pcp-action", "pcp-event", "pcp-channel", "pcp-body-type", "millis")
                .containsEntry("pcp-channel", attack);
        assertThat(frame.bodyBytes()).containsExactly(0, -1);
        CloudEvent event = read(cloud);
        assertThat(event.getData().toBytes()).containsExactly(0, -1);
        assertThat(event.getExtension("millis")).isEqualTo("1099511627776");
        sender.ws().emit("shop", "any", Map.of("pcp-action", "evil"));
        assertThat(PcpFrame.parse(pcp.nextText()).action()).isEqualTo("MESSAGE");
    }

    @Test
    void formatHeadersSetPartsOfTheFrame() {
        Map<String, ?> headers = Map.of(
                "ws",
                Map.of(
                        "pcp-action",
                        "A",
                        "pcp",
                        Map.of("channel", "C"),
                        "pcpmessage",
                        "B",
                        "subject",
                        "s\n",
                        "type",
                        "loses",
                        "notLegal",
                        1,
                        "time",
                        "soon",
                        "cloudevents",
                        Map.of("flag", true)),
                "x-ws-pcp-event",
                "E",
                "x-ws-cloudevent-level",
                "3");
        sender.ws().withHeaders(headers).emit(new Shop.Priced(null, "note", 1));
        assertThat(pcp.nextText())
                .isEqualTo("pcp-action:A\npcp-event:E\npcp-channel:C\npcp-body-type:text\nprice:1.0\n\nB");
        CloudEvent event = read(cloud);
        assertThat(List.of(
                        event.getType(), event.getSubject(), event.getExtension("flag"), event.getExtension("level")))
                .containsExactly("shop.priced", "s\uFFFD", true, 3);
        assertThat(event.getExtensionNames()).doesNotContain("notLegal", "pcp");
    }

    @Test
    void aModelledEventIsTheWholeCloudEvent() {
        sender.ws().emit(new Shop.Modelled("1.0", "a.b", "/c", "d", Instant.EPOCH, 2, Map.of("n", 1)));
        assertThat(cloud.next())
                .isEqualTo(
                        json(
                                "{'specversion':'1.0','type':'a.b','source':'/c','subject':null,'id':'d','time':'1970-01-01T00:00:00Z','priority':2,'datacontenttype':'application/json','data':{'n':1}}"));
    }

    @Test
    void aSideEffectReachesTheClientsOfItsChannel() {
        Client stock = app.connect(
                "/ws/shop?sideEffects=stock&relatedService=/odata/v4/shop/", "alice", PROTOCOL, "v10.pcp.sap.com");
        Client other = app.connect("/ws/shop?sideEffects=prices", "alice", PROTOCOL, "v10.pcp.sap.com");
        sender.ws().emit(new Shop.Restocked(ODataPath.of("Items").key("ID", 7)));
        sender.ws().emit("shop", "marker", "marker");
        assertThat(stock.nextText())
                .isEqualTo(pcp.nextText())
                .isEqualTo(
                        "pcp-action:MESSAGE\npcp-channel:stock\nsideEffectSource:/Items(7)\nsideEffectEventName:restocked\nserverAction:RaiseSideEffect\n\n");
        assertThat(other.nextText()).endsWith("\n\nmarker");
    }

    @Test
    void anEventsOwnFormatReplacesTheServicesButNotOneThatWasAskedFor() {
        sender.ws().emit(new Shop.AlwaysPcp("n"));
        assertThat(json.nextText()).startsWith("pcp-action:");
        assertThat(read(cloud).getType()).isEqualTo("Shop.alwaysPcp");
    }

    @Test
    void pcpFramesAreRoutedAndTheirFieldsConverted() {
        assertThat(callPcp("pcp-action:BUY\nitem:tea\ncount:2", "hot").body()).isEqualTo("2 tea hot");
        assertThat(callPcp("pcp-action:MESSAGE\naction:buy\nitem:tea\ncount:3", "")
                        .body())
                .isEqualTo("3 tea ");
        assertThat(callPcp("pcp-action:MESSAGE\naction:unknown", "hi").body()).isEqualTo("message hi");
        assertThat(callPcp("pcp-action:typed\nn:1\nflag:true\nday:2026-01-02\nlist:1,2\nmap:{\"a\"\\:1}", "")
                        .body())
                .isEqualTo("1 true 2026-01-02 [1, 2] {a=1}");
        assertThat(callPcp("pcp-action:reverse\npcp-body-type:binary", "AQI=").bodyBytes())
                .containsExactly(2, 1);
        assertThat(callPcp("pcp-action:reverse", "ab").bodyBytes()).containsExactly('b', 'a');
        assertThat(json.result("buy", "{'note':'hot','item':'tea','count':2}").asString())
                .isEqualTo("2 tea hot");
    }

    @Test
    void pcpErrorsArePcpFrames() {
        assertThat(PcpFrame.parse(pcp.sendText("a:1\nb:2\n").nextText())
                        .fields()
                        .get("message"))
                .contains("two line feeds");
        for (String fields : List.of(
                "pcp-action:BUY\ncount:1.5", "pcp-action:BUY\ncount:", "pcp-action:reverse\npcp-body-type:binary")) {
            assertThat(callPcp(fields, "!").fields())
                    .containsEntry("pcp-action", "wsError")
                    .containsEntry("code", "INVALID_ARGUMENT");
        }
        assertThat(callPcp("pcp-action:NOTHING", "").fields()).containsEntry("code", "UNIMPLEMENTED");
    }

    @Test
    void whatTheSdkWritesIsRoutedByType() {
        byte[] data = "{\"note\":\"hot\",\"count\":2}".getBytes(UTF_8);
        assertThat(callCloud(CloudEventBuilder.v1()
                                .withType("shop.buy")
                                .withSubject("tea")
                                .withData("application/json", data))
                        .asString())
                .isEqualTo("2 tea hot");
        assertThat(callCloud(CloudEventBuilder.v1()
                                .withType("Shop.modelled")
                                .withSubject("sent")
                                .withExtension("priority", 4)
                                .withData("application/json", data))
                        .asString())
                .isEqualTo("fixed 4 {note=hot, count=2}");
        assertThat(callCloud(CloudEventBuilder.v1().withType("nothing"))
                        .path("code")
                        .asString())
                .isEqualTo("UNIMPLEMENTED");
        cloud.sendText(
                json("{'specversion':'1.0','id':'1','source':'s','subject':null,'type':'reverse','wsid':1,'data_base64':'AQI=\\n'}")
                        .toString());
        assertThat(read(cloud).getData().toBytes()).containsExactly(2, 1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'specversion':'0.3'",
                "'id':null",
                "'id':''",
                "'id':1",
                "'source':null",
                "'source':'a b'",
                "'type':null",
                "'time':'now'",
                "'traceId':'1'",
                "'n':1.5",
                "'n':{}",
                "'n':4000000000",
                "'data':1,'data_base64':'AA=='",
                "'data_base64':'!'",
                "'dataschema':'x'"
            })
    void anInvalidCloudEventGetsAnError(String member) {
        CloudEvent answer =
                read(cloud.sendText(json("{'specversion':'1.0','id':'1','source':'s','type':'message'," + member + "}")
                        .toString()));
        assertThat(answer.getType()).isEqualTo("Shop.wsError");
        assertThat(new String(answer.getData().toBytes(), UTF_8)).contains("INVALID_ARGUMENT", member.split("'")[1]);
    }

    @Test
    void contextsWorkInEveryFormat() {
        Client generic = app.connect("/ws/generic", "alice");
        callPcp("pcp-action:MESSAGE\naction:wsContext\ncontext:a\nexit:false\nreset:true", "wsContext");
        cloud.sendText(json("{'specversion':'1.0','source':'s','type':'wsContext','wsid':1,'data':{'context':'a'}}")
                        .toString())
                .next();
        assertThat(generic.sendText("{\"name\":\"wsContext\",\"context\":\"a\",\"wsId\":1}")
                        .next())
                .isEqualTo(json("{'name':'wsResult','wsId':1}"));
        sender.ws().emit("shop", "e", "in", Audience.contexts("a"));
        app.ws().emit("generic", "e", Map.of("n", 1), Audience.contexts("a"));
        sender.ws().emit("shop", "marker", null);
        assertThat(pcp.nextText()).endsWith("\n\nin");
        assertThat(read(cloud).getType()).isEqualTo("Shop.e");
        assertThat(generic.next()).isEqualTo(json("{'name':'e','n':1}"));
        assertThat(json.until("marker")).isEmpty();
    }

    @Test
    void theGenericFormatSendsAttributesAndHeaders() {
        Client generic = app.connect("/ws/generic", "alice");
        app.ws()
                .withHeaders(Map.of("ws", Map.of("a", 1, "generic", Map.of("b", 2))))
                .emit("generic", "priced", new Shop.Priced("tea", "", 1));
        assertThat(generic.next()).isEqualTo(json("{'a':1,'b':2,'kind':'price','item':'tea'}"));
        assertThat(generic.sendText("{\"name\":\"double\",\"value\":4,\"wsId\":1}")
                        .next()
                        .path("data")
                        .intValue())
                .isEqualTo(8);
        assertThat(generic.sendText("[]").next().path("code").asString()).isEqualTo("INVALID_ARGUMENT");
    }

    @Test
    void aPinnedServiceOffersOnlyItsListWhichMayHoldAUsersBinaryFormat() {
        assertThat(app.raw("/ws/pinned", "alice", PROTOCOL, "v10.pcp.sap.com").response())
                .doesNotContain("pcp");
        Client byDefault = app.connect("/ws/pinned", "alice");
        Client lines = app.connect("/ws/pinned", "alice", PROTOCOL, "cloudevents.json, lines.v1");
        app.ws().emit("pinned", "unwritable", 1);
        lines.sendBytes("say 7".getBytes(UTF_8));
        assertThat(lines.nextText()).isEqualTo("0x" + HexFormat.of().formatHex("said 7".getBytes(UTF_8)));
        assertThat(byDefault.until("said"))
                .as("one format's failure is its own")
                .hasSize(1);
    }

    @WsService(formats = {"json", "lines"})
    static class Pinned {

        @WsEvent
        @WsBroadcast("said")
        int say(int n) {
            return n;
        }
    }

    @WsService(format = "generic")
    static class Generic {

        @WsEvent
        @WsFormatAttribute(name = "name", value = "double")
        int twice(@WsFormatAttribute(name = "value") int n) {
            return 2 * n;
        }
    }

    static class Lines implements WsFormat {

        @Override
        public String name() {
            return "lines";
        }

        @Override
        public String subprotocol() {
            return "lines.v1";
        }

        @Override
        public WsMessage decode(WsFrame frame, Service service) {
            String[] parts = frame.asText().split(" ", 2);
            return WsMessage.of(parts[0], StringNode.valueOf(parts[1])).untyped();
        }

        @Override
        public WsFrame encode(WsMessage message, Service service) {
            Assert.state(!message.event().equals("unwritable"), "On purpose");
            return WsFrame.binary((message.event() + " " + message.data()).getBytes(UTF_8));
        }
    }

    @Test
    void aTooDeepCloudEventIsAnsweredUnderItsCallsIdAndNotItsOwn() {
        try (App own = App.with(Hub.class).start()) {
            Client client = own.connect("/ws/hub", "alice", "Sec-WebSocket-Protocol", "cloudevents.json");
            client.sendText("{\"id\":\"other\",\"data\":" + "[".repeat(200) + "]".repeat(200) + ",\"wsid\":\"mine\"}");
            assertThat(client.next().path("wsid").asString()).isEqualTo("mine");
        }
    }
}
