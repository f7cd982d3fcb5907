package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.github.wscds.Operator;
import io.github.wscds.WsCall;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsContract;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsIgnore;
import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.NodeTest;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

@ExtendWith(OutputCaptureExtension.class)
class ContractTests {

    private static final String PATH = "/ws/feed?client=app-1";

    @AutoClose
    private static App app = App.with(Feed.class, Secret.class)
            .set("spring.jackson.property-naming-strategy=SNAKE_CASE")
            .start();

    private static Client loggedIn() {
        Client client = app.connect(PATH, "carol").send("login", "{'password':'right'}");
        client.next("ready");
        return client;
    }

    @Test
    void aClientThatKeepsToTheContractNoticesNothing() {
        Client client = loggedIn();
        client.result("subscribe", "{'channels':['a'],'limit':3}");
        app.ws().emit(new Feed.Item("news", "x", null));
        assertThat(client.next("item")).isEqualTo(json("{'head_line':'news','next':null}"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "login | {'password':'right'} | in 'ready' only [subscribe, echo] may come, not 'login'",
                "subscribe | {'channels':[],'limit':1} | 'subscribe': data/channels",
                "subscribe | {'channels':['a'],'limit':11} | fails the guard",
                "subscribe | {'channels':['a','B'],'limit':1} | the invariant fails",
                "echo | {'text':'too long'} | 'echo': data/text",
                "echo | {'text':'lie'} | the postcondition fails"
            })
    void aViolationClosesWith1008AndSaysWhich(String event, String data, String reason) {
        Client client = loggedIn().send(event, data);
        assertThat(client.closing()).startsWith("1008 Contract: ").contains(reason);
        assertThat(client.unread()).isEmpty();
    }

    @Test
    void aCancellationDoesNotTakeAStepBack() {
        try (App own = App.with(Till.class).start()) {
            Client client = own.connect("/ws/till", "carol").sendText("{\"event\":\"pay\",\"id\":1}");
            client.next("wsProgress");
            client.sendText("{\"event\":\"wsCancel\",\"id\":1}").next("wsError");
            assertThat(client.send("pay", "{}").closing()).contains("in 'paid'");
        }
    }

    @Test
    void aSchemaTakesWhatJavaTakesButNoAlias() {
        try (App own = App.with(Till.class).start()) {
            Client client = own.connect("/ws/till", "carol");
            assertThat(client.result("configure", "{'pin':'1','big':7}")).isEqualTo(json("{'limit':10,'big':'7'}"));
            assertThat(own.http("GET", "/ws/asyncapi.json", "carol", "").body()).containsOnlyOnce("\"pin\":");
            assertThat(client.send("configure", "{'pin':'1','max':1000}").closing())
                    .startsWith("1008");
        }
    }

    @WsService
    @WsContract(
            transitions = {
                @WsContract.Transition(from = "open", on = "pay", to = "paid"),
                @WsContract.Transition(on = "configure")
            })
    static class Till {

        @WsEvent
        CompletionStage<Void> pay(WsCall call) {
            call.progress(1);
            return new CompletableFuture<>();
        }

        @WsEvent
        Settings configure(Settings settings) {
            return settings;
        }

        @JsonInclude(JsonInclude.Include.NON_EMPTY)
        static class Settings {

            @JsonAlias("max")
            public int limit = 10;

            @NotNull(groups = Runnable.class) public String id;

            @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
            public String pin;

            @JsonFormat(shape = JsonFormat.Shape.STRING)
            public long big;
        }
    }

    @Test
    void aPreconditionReadsTheHandshake() {
        assertThat(app.connect("/ws/feed?client=a%20b", "carol").closing()).contains("1008", "the precondition");
    }

    @Test
    void aFailedHandlerTakesItsStepBack() {
        Client client = app.connect(PATH, "carol");
        assertThat(client.errorCode("login", "{'password':'wrong'}")).isEqualTo("UNAUTHENTICATED");
        client.send("login", "{'password':'right'}").next("ready");
    }

    @Test
    void aBroadcastIsWithheldInAStateThatDoesNotAllowIt() {
        Client client = loggedIn();
        app.ws().emit(new Feed.Item("news", "x", null));
        assertThat(client.closing()).contains("not 'item'");
        assertThat(client.unread()).isEmpty();
    }

    @Test
    void textInPcpCountsAsTheNumberThatItIsBoundTo() {
        Client client = app.connect(PATH, "carol", "Sec-WebSocket-Protocol", "v10.pcp.sap.com");
        client.sendText("pcp-action:login\npassword:right\n\n").nextText();
        client.sendText("pcp-action:subscribe\nchannels:a,b\nlimit:3\n\n");
        assertThat(client.sendText("pcp-action:echo\ntext:hi\n\n").nextText()).contains("text:hi");
    }

    @ParameterizedTest
    @ValueSource(strings = {"warn", "off"})
    void theOtherModesLetAViolationPassAndNoSecretIsLogged(String mode, CapturedOutput log) {
        try (App lenient =
                App.with(Feed.class).set("ws-cds.contracts.mode=" + mode).start()) {
            lenient.connect(PATH, "carol")
                    .result("subscribe", "{'channels':['a'],'limit':1,'more':{'accessToken':'hunter2'}}");
            assertThat(log.getAll()).doesNotContain("hunter2");
            assertThat(log.getAll().contains("violates its contract")
                            && log.getAll().contains("[redacted]"))
                    .isEqualTo(mode.equals("warn"));
        }
    }

    @Test
    void asyncApiDescribesWhatTheCallerMayUseWithoutIgnoredFields() {
        String body = app.http("GET", "/ws/asyncapi.json", "carol", "").body();
        JsonNode api = JsonMapper.shared().readTree(body);
        assertThat(api.path("channels").propertyNames()).containsExactly("ws_feed");
        assertThat(api.at("/components/schemas/ws_feed.item/properties").propertyNames())
                .containsExactlyInAnyOrder("head_line", "next");
        assertThat(api.at("/components/schemas/ws_feed.subscribe/required")).isEqualTo(json("['channels','limit']"));
        assertThat(api.at("/components/schemas/ws_feed.echo/properties/text/maxLength")
                        .asInt())
                .isEqualTo(5);
        assertThat(api.at("/channels/ws_feed/x-ws-transitions/0"))
                .isEqualTo(json("{'from':'open','to':'checking','trigger':'login'}"));
        assertThat(app.http("GET", "/ws/asyncapi.json", "alice", "").body()).contains("/ws/secret");
        assertThat(app.http("GET", "/ws/console.html", "alice", "").statusCode())
                .as("the console is opt-in")
                .isEqualTo(404);
    }

    @Test
    @Tag("interop")
    void asyncApisOwnParserAcceptsTheDocument() throws Exception {
        NodeTest.run("asyncapi.test.js", Map.of("PORT", app.port()));
    }

    @WsService
    @WsContract(
            transitions = {
                @WsContract.Transition(from = "open", on = "login", to = "checking"),
                @WsContract.Transition(from = "checking", on = "ready", to = "ready"),
                @WsContract.Transition(
                        from = "ready",
                        on = "subscribe",
                        to = "subscribed",
                        guard = "message.payload.limit <= 10"),
                @WsContract.Transition(from = "subscribed", on = "item"),
                @WsContract.Transition(on = "echo")
            },
            preconditions = {"headers.authorization != null", "#matches(query.client, '[a-z0-9-]+')"},
            postconditions = "message.type != 'echoed' or message.payload.text == previous.payload.text",
            invariants = "#all(history.?[type == 'subscribe'].![#all(payload.channels.![#matches(#this, '[a-z]+')])])")
    static class Feed {

        @WsEvent
        record Ready() {}

        @WsEvent
        record Echoed(String text) {}

        @WsEvent
        record Item(@NotBlank String headLine, @WsIgnore String internal, Item next) {}

        @WsEvent
        void login(String password, WsSocket socket) {
            if (!password.equals("right")) {
                throw new WsException(WsErrorCode.UNAUTHENTICATED, "Wrong password");
            }
            socket.emit(new Ready());
        }

        @WsEvent
        int subscribe(@NotEmpty List<String> channels, int limit) {
            return channels.size();
        }

        @WsEvent
        @WsContract.Schema("classpath:echo.schema.json")
        void echo(String text, WsSocket socket) {
            socket.emit(new Echoed(text.replace("lie", "truth")));
        }
    }

    @WsService(requires = "admin", format = "pcp")
    static class Secret {

        @WsEvent
        Optional<Map<String, Feed.Item>> find(
                Feed.Item first, Optional<Instant> since, byte[] bytes, Operator operator) {
            return Optional.empty();
        }
    }
}
