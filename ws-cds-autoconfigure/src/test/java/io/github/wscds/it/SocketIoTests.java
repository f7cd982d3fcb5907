package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.Audience;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.transport.engineio.EngineIoServer;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Container;
import io.socket.client.IO;
import io.socket.client.Socket;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.json.JSONObject;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The rules of Engine.IO and Socket.IO, packet by packet, under Spring Boot's default security with its CSRF protection. */
@ParameterizedClass
@EnumSource(
        names = {"TOMCAT", "JETTY"},
        value = Container.class)
class SocketIoTests {

    private static final String POLLING = "/socket.io/?EIO=4&transport=polling";
    private static final String SOCKET = "/socket.io/?EIO=4&transport=websocket";

    private static App app;

    @Parameter
    Container container;

    private final List<String> opened = new ArrayList<>();

    @BeforeParameterizedClassInvocation
    static void start(Container container) {
        app = App.with(Hub.class, Second.class)
                .on(container)
                .ownSecurity()
                .set(
                        "ws-cds.limits.message-size=64KB",
                        "ws-cds.limits.waiting-messages=4",
                        "ws-cds.socket-io.max-pending=5",
                        "ws-cds.allowed-origins=https://partner.example")
                .start();
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        app.close();
    }

    @AfterEach
    void noSessionIsLeft() {
        opened.forEach(session -> post(session, "1"));
        app.reset();
        await().until(() -> app.bean(EngineIoServer.class).sessionCount() == 0);
        app.bean(Hub.class).log.clear();
    }

    private String open() {
        String session = POLLING + "&sid="
                + json(get(POLLING).body().substring(1)).path("sid").asString();
        opened.add(session);
        return session;
    }

    private String join() {
        String session = open();
        assertThat(post(session, "40/ws/hub,").body()).isEqualTo("ok");
        assertThat(get(session).body()).startsWith("40/ws/hub,{\"sid\":");
        return session;
    }

    private static HttpResponse<String> get(String url, String... headers) {
        return app.http("GET", url, "alice", "", headers);
    }

    private static HttpResponse<String> post(String url, String body) {
        return app.http("POST", url, "alice", body);
    }

    private static Client socket() {
        Client client = app.connect(SOCKET, "alice");
        assertThat(client.nextText()).startsWith("0").contains("\"upgrades\":[]");
        assertThat(client.sendText("40/ws/hub").nextText()).startsWith("40/ws/hub,");
        return client;
    }

    @Test
    void theHandshakeStatesTheSettingsAndRefusesWhatIsWrong() {
        HttpResponse<String> response = get(POLLING + "&t=ignored");
        JsonNode greeting = json(response.body().substring(1));
        opened.add(POLLING + "&sid=" + greeting.path("sid").asString());
        assertThat(greeting.path("sid").asString()).hasSize(24);
        assertThat(((ObjectNode) greeting).without("sid"))
                .isEqualTo(
                        json("{'upgrades':['websocket'],'pingInterval':25000,'pingTimeout':20000,'maxPayload':65536}"));
        assertThat(get("/socket.io/?EIO=4").body()).contains("\"code\":0");
        assertThat(get(POLLING + "&sid=guess").body()).contains("\"code\":1");
        assertThat(post(POLLING, "").body()).contains("\"code\":2");
        assertThat(get("/socket.io/?EIO=3&transport=polling").body()).contains("\"code\":5");
        assertThat(app.http("GET", POLLING, null, "").statusCode()).isEqualTo(401);
        assertThat(app.http("POST", "/other", "alice", "").statusCode())
                .as("other routes keep their CSRF protection")
                .isIn(401, 403);
    }

    @Test
    void aSessionServesOnlyTheUserWhoOpenedItAndOnlyAllowedOrigins() {
        String session = join();
        assertThat(app.http("GET", session, "carol", "").statusCode()).isEqualTo(403);
        assertThat(app.http("POST", session, "carol", "1").statusCode()).isEqualTo(403);
        assertThat(app.handshake(session.replace("polling", "websocket"), "carol"))
                .isEqualTo(403);
        assertThat(app.http("POST", session, "alice", "1", "Origin", "https://evil.example")
                        .statusCode())
                .isEqualTo(403);
        assertThat(get(POLLING, "Sec-Fetch-Site", "cross-site").statusCode()).isEqualTo(403);
        HttpResponse<String> preflight = app.http(
                "OPTIONS",
                session,
                null,
                "",
                "Origin",
                "https://partner.example",
                "Access-Control-Request-Method",
                "POST",
                "Access-Control-Request-Headers",
                "authorization");
        assertThat(preflight.headers().firstValue("Access-Control-Allow-Headers"))
                .contains("authorization");
        app.ws().emit("hub", "news", "漢😀");
        HttpResponse<String> poll = get(session, "Origin", "https://partner.example");
        assertThat(poll.body()).isEqualTo("42/ws/hub,[\"news\",\"漢😀\"]");
        assertThat(poll.headers().firstValue("Access-Control-Allow-Origin")).contains("https://partner.example");
    }

    @Test
    void pollingCarriesAcknowledgementsAndAttachments() {
        String session = join();
        post(session, "451-/ws/hub,0[\"bytes\",{\"data\":{\"_placeholder\":true,\"num\":0},\"copies\":1}]\u001ebAQI=");
        assertThat(get(session).body())
                .isEqualTo("461-/ws/hub,0[{\"copies\":[{\"_placeholder\":true,\"num\":0}]}]\u001ebAQI=");
    }

    @ParameterizedTest
    @ValueSource(strings = {"b+/8=\n", "b+/\r\n8=", "b-_8"})
    void base64MayHaveLineBreaksOrTheUrlAlphabetOnEitherTransport(String attachment) {
        String call = "451-/ws/hub,0[\"bytes\",{\"data\":{\"_placeholder\":true,\"num\":0},\"copies\":1}]";
        String session = join();
        post(session, call + "\u001e" + attachment);
        assertThat(get(session).body()).endsWith("\u001eb+/8=");

        Client binary = socket();
        binary.sendText(call).sendText(attachment).nextText();
        assertThat(binary.nextText()).isEqualTo("0xfbff");

        Client textOnly = app.connect(SOCKET + "&b64=1", "alice");
        textOnly.nextText();
        textOnly.sendText("40/ws/hub").nextText();
        textOnly.sendText(call).sendText(attachment).nextText();
        assertThat(textOnly.nextText()).isEqualTo("b+/8=");
    }

    @ParameterizedTest
    @ValueSource(strings = {"polling", "websocket"})
    void theOfficialJavaClientSendsBytes(String transport) throws Exception {
        IO.Options options = IO.Options.builder()
                .setForceNew(true)
                .setReconnection(false)
                .setTransports(new String[] {transport})
                .setExtraHeaders(
                        Map.of("Authorization", List.of(App.withLogin("alice").get("Authorization"))))
                .build();
        Socket client =
                IO.socket("http://127.0.0.1:" + app.port() + "/ws/hub", options).connect();
        app.track(client::close);
        byte[] data = new byte[200];
        new Random(1).nextBytes(data);
        CompletableFuture<Object> answer = new CompletableFuture<>();

        client.emit(
                "bytes",
                new Object[] {new JSONObject().put("data", data).put("copies", 1)},
                arguments -> answer.complete(arguments[0]));

        assertThat(((JSONObject) answer.get(App.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                        .getJSONArray("copies")
                        .get(0))
                .isEqualTo(data);
    }

    @Test
    void aSecondPollEndsTheSession() {
        String session = join();
        List<CompletableFuture<HttpResponse<String>>> polls = Stream.generate(
                        () -> CompletableFuture.supplyAsync(() -> get(session), task -> new Thread(task).start()))
                .limit(2)
                .toList();
        assertThat(polls.stream()
                        .map(CompletableFuture::join)
                        .map(poll -> poll.statusCode() == 200 ? poll.body() : "400"))
                .containsExactlyInAnyOrder("1", "400");
        assertThat(get(session).statusCode()).isEqualTo(400);
    }

    @Test
    void aClientsCloseReleasesItsPollWithANoop() {
        String session = join();
        post(session, "1");
        assertThat(get(session).body()).isEqualTo("6");
        assertThat(get(session).statusCode()).isEqualTo(400);
    }

    @Test
    void anOversizedOrUnparsablePostEndsTheSession() {
        assertThat(post(join(), "4" + "x".repeat(65_536)).statusCode()).isEqualTo(413);
        assertThat(post(join(), "abc").statusCode()).isEqualTo(400);
        assertThat(post(join(), "2").statusCode()).isEqualTo(400);
        await().until(() -> app.bean(EngineIoServer.class).sessionCount() == 0);
    }

    @Test
    void aPostIsNotAnsweredWhileTooMuchWaits() {
        Hub hub = app.bean(Hub.class);
        hub.gate = new CountDownLatch(1);
        String session = join();
        long before = app.exceeded(Limit.WAITING_MESSAGES);
        String notes = IntStream.range(0, 10)
                .mapToObj(n -> "42/ws/hub,[\"note\",\"" + n + "\"]")
                .collect(Collectors.joining("\u001e"));
        CompletableFuture<HttpResponse<String>> posting = CompletableFuture.supplyAsync(() -> post(session, notes));
        await().until(() -> app.exceeded(Limit.WAITING_MESSAGES) > before);
        app.ws().emit("hub", "marker", null);
        assertThat(get(session).body()).contains("marker");
        assertThat(posting).isNotDone();
        hub.gate.countDown();
        assertThat(posting.join().body()).isEqualTo("ok");
        await().until(() -> String.join("", hub.log).equals("0123456789"));
    }

    @Test
    void anUpgradeReleasesPollsAndKeepsWhatWaits() {
        String session = join();
        Client socket = app.connect(session.replace("polling", "websocket"), "alice");
        assertThat(socket.sendText("2probe").nextText()).isEqualTo("3probe");
        app.ws().emit("hub", "news", 1);
        assertThat(get(session).body()).isEqualTo("6");
        assertThat(socket.sendText("5").nextText()).isEqualTo("42/ws/hub,[\"news\",1]");
        assertThat(get(session).statusCode()).isEqualTo(400);
        assertThat(app.connect(session.replace("polling", "websocket"), "alice").closing())
                .startsWith("1002");
        assertThat(socket.sendText("42/ws/hub,1[\"sum\",{\"a\":1,\"b\":2}]").nextText())
                .isEqualTo("43/ws/hub,1[{\"total\":3}]");
    }

    @Test
    void namespacesComeAndGoWithoutEndingTheSession() {
        Client client = socket();
        assertThat(client.sendText("40").nextText()).isEqualTo("44{\"message\":\"Invalid namespace\"}");
        assertThat(client.sendText("40/ws/second,").nextText())
                .startsWith("44/ws/second,")
                .contains("\"code\":403");
        assertThat(client.sendText("41/ws/hub,").sendText("40/ws/hub,").nextText())
                .startsWith("40/ws/hub,");
        assertThat(client.sendText("42/ws/hub,[\"kick\"]").nextText()).isEqualTo("41/ws/hub,");
        await().until(() -> app.bean(Hub.class).log.size() == 2);
        assertThat(client.sendText("42/ws/hub,[\"late\"]")
                        .sendText("40/ws/hub,")
                        .closing())
                .as("the login is checked again")
                .startsWith("1012");
    }

    @Test
    void aPauseOutlastsAnUpgrade() {
        Hub hub = app.bean(Hub.class);
        hub.gate = new CountDownLatch(1);
        String session = join();
        long before = app.exceeded(Limit.WAITING_MESSAGES);
        var unused = CompletableFuture.runAsync(
                () -> post(session, String.join("\u001e", Collections.nCopies(6, "42/ws/hub,[\"note\",\"a\"]"))));
        await().until(() -> app.exceeded(Limit.WAITING_MESSAGES) > before);
        Client socket = app.connect(session.replace("polling", "websocket"), "alice");
        socket.sendText("2probe").nextText();
        socket.sendText("5");
        app.ws().emit("hub", "upgraded", 1);
        socket.nextText();
        // If this were read, its refusal would overtake the marker.
        socket.sendText("40/nowhere,");
        for (int n = 0; n < 20; n++) {
            app.ws().emit("hub", "marker", n);
            assertThat(socket.nextText()).contains("marker");
        }
        hub.gate.countDown();
        assertThat(socket.nextText()).contains("Invalid namespace");
    }

    @Test
    void aBrokenSessionThatNeverPollsStillCountsAsPending() {
        for (int n = 0; n < 5; n++) {
            post(open(), "4x");
        }
        assertThat(get(POLLING).statusCode()).isEqualTo(503);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "abc",
                "4abc",
                "42/ws/hub,{}",
                "42/ws/hub,[]",
                "42/ws/hub,x[\"a\"]",
                "42/ws/hub,[\"connect\"]",
                "42/other,[\"a\"]",
                "40/ws/hub,",
                "44/ws/hub,{}",
                "4511-/ws/hub,[\"a\"]",
                "451-/ws/hub,[\"a\"]|42/ws/hub,[\"b\"]",
                "BYTES",
                "451-/ws/hub,[\"a\"]|b!",
                "451-/ws/hub,[\"a\",{\"_placeholder\":true,\"num\":1}]|BYTES"
            })
    void whatBreaksTheProtocolClosesTheTransport(String packets) {
        Client client = socket();
        for (String packet : packets.split("\\|")) {
            if (packet.equals("BYTES")) {
                client.sendBytes(new byte[] {1});
            } else {
                client.sendText(packet);
            }
        }
        assertThat(client.closing()).startsWith("1002");
    }

    @Test
    void bothKindsOfClientShareContextsFiltersAndLimits() {
        Client io = socket();
        Client plain = app.connect("/ws/hub", "carol").enter("a");
        assertThat(io.sendText("42/ws/hub,1[\"wsContext\",{\"context\":\"a\"}]").nextText())
                .isEqualTo("43/ws/hub,1[null]");
        app.ws().emit("hub", "disconnect", 1);
        app.ws().emit("hub", "private", 1, Audience.users("carol"));
        plain.send("say", "{'room':'a','text':'hi','n':1}").until("said");
        assertThat(io.nextText()).isEqualTo("42/ws/hub,[\"said\",{\"room\":\"a\",\"text\":\"hi\",\"n\":1}]");
        assertThat(io.sendText("42/ws/hub,2[\"sum\"," + "[".repeat(100) + "]".repeat(100) + "]")
                        .nextText())
                .startsWith("43/ws/hub,2[{\"error\":{\"code\":\"INVALID_ARGUMENT\"");
        assertThat(io.sendText("42/ws/hub,[\"nothing\"]").nextText())
                .startsWith("42/ws/hub,[\"wsError\",{\"code\":\"UNIMPLEMENTED\"");
        assertThat(io.sendText("42/ws/hub,3[\"never\"]").nextText())
                .isEqualTo("42/ws/hub,[\"wsProgress\",1,{\"id\":3}]");
        assertThat(io.sendText("42/ws/hub,[\"wsCancel\",{\"id\":3}]").nextText())
                .startsWith("43/ws/hub,3[")
                .contains("CANCELLED");
    }

    @Test
    void handshakesThatJoinNothingAreCapped() {
        IntStream.range(0, 5).forEach(n -> open());
        assertThat(get(POLLING).statusCode()).isEqualTo(503);
        post(opened.get(0), "40/ws/hub,");
        open();
    }

    @WsService(requires = "nobody")
    static class Second {}
}
