package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.WsCall;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.WsHeaders;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsIgnore;
import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.spi.WsArgumentResolver;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpHeaders;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.userdetails.UserDetails;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What a client's frames turn into, and what it hears back. */
@ExtendWith(OutputCaptureExtension.class)
class MessageTests {

    @AutoClose
    private static final App APP = App.with(Binding.class, UpperCase.class).start();

    private final Client client =
            APP.connect("/ws/binding?x=a%20b", "alice", "Accept-Language", "de-CH", "X-Device", "phone");

    @AfterEach
    void theConnectionIsStillUsable() {
        assertThat(client.result("sum", "{'a':2,'b':3}").intValue()).isEqualTo(5);
        APP.reset();
    }

    @Test
    void anAnswerCarriesTheIdAsItWasSentAndNoIdGetsNoAnswer() {
        client.send("sum", "{'a':1,'b':1}")
                .sendText("{\"event\":\"sum\",\"id\":7,\"data\":{\"a\":2,\"b\":3,\"unknown\":1}}");
        assertThat(client.nextText()).isEqualTo("{\"event\":\"wsResult\",\"id\":7,\"data\":5}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{'text':'hi'}", "'hi'", "[1,2]", "5", "{'id':'mine','data':1}"})
    void aValueWithoutAnEventIsDataForMessage(String value) {
        assertThat(client.sendText(json(value).toString()).next("got")).isEqualTo(json(value));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                " ",
                "{",
                "hello",
                "{} {}",
                "{\"event\":5}",
                "{\"event\":\"\"}",
                "{\"event\":\"sum\",\"id\":{}}",
                "{\"event\":\"sum\",\"headers\":1}",
                "[1e99999999999]"
            })
    void aMalformedFrameGetsAnErrorWithoutAnId(String frame) {
        JsonNode answer = client.sendText(frame).next();
        assertThat(answer.propertyNames()).containsExactly("event", "data");
        assertThat(answer.at("/data/code").asString()).isEqualTo("INVALID_ARGUMENT");
        assertThat(answer.at("/data/retryable").booleanValue()).isFalse();
    }

    @Test
    void bytesInAnotherEncodingAreNamedAsSuch() {
        assertThat(client.sendBytes("{\"text\":\"Grüße\"}".getBytes(ISO_8859_1))
                        .next("wsError")
                        .path("message")
                        .asString())
                .contains("not valid UTF-8");
    }

    @Test
    void aByteOrderMarkIsSkipped() {
        assertThat(client.sendText("\uFEFF{\"text\":1}\r\n").next("got")).isEqualTo(json("{'text':1}"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"nothing", "wsConnect", "wsDisconnect", "wsResult", "toString", "got"})
    void anUnknownOrForbiddenEventIsUnimplemented(String event) {
        assertThat(client.errorCode(event, "{}")).isEqualTo("UNIMPLEMENTED");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'a':1.5,'b':1}",
                "{'a':1099511627776,'b':1}",
                "{'b':1}",
                "{'a':null,'b':1}",
                "{'a':'1','b':1}",
                "{'a':'','b':1}",
                "{'a':true,'b':1}",
                "{'a':[1],'b':1}"
            })
    void bindingIsExactForParametersAndRecords(String data) {
        for (String event : List.of("sum", "pair")) {
            JsonNode error = client.error(event, data);
            assertThat(error.path("code").asString()).isEqualTo("INVALID_ARGUMENT");
            assertThat(error.path("details").propertyNames()).as(event).containsExactly("a");
            assertThat(error.toString()).doesNotContain("java", "jackson", "Binding");
        }
    }

    @Test
    void collectionsEnumsAndOptionalsBindByName() {
        String id = UUID.randomUUID().toString();
        assertThat(client.result("mixed", "{'ids':['" + id + "'],'day':'MONDAY','pair':{'a':1,'b':2}}")
                        .asString())
                .isEqualTo("[" + id + "] MONDAY Optional.empty 3");
        assertThat(client.error("mixed", "{'ids':['" + id + "','x']}")
                        .path("message")
                        .asString())
                .startsWith("'ids[1]'");
        assertThat(client.errorCode("mixed", "{'day':0}")).isEqualTo("INVALID_ARGUMENT");
        assertThat(client.error("mixed", "{'note':5}").path("message").asString())
                .isEqualTo("'note' must be a string");
        assertThat(client.error("sum", "[1,2]").path("message").asString()).isEqualTo("'data' must be an object");
    }

    @Test
    void numbersKeepTheirDigits() {
        client.sendText("{\"event\":\"price\",\"id\":1,\"data\":{\"amount\":12345678901234567.8900}}");
        assertThat(client.nextText()).contains("12345678901234567.8900");
        assertThat(client.result("types", "{'a':1.5,'b':2}").asString()).isEqualTo("Double Integer");
    }

    @Test
    void halfASurrogatePairDoesNotBreakTheFrame() {
        client.sendText("{\"text\":\"a\\ud83d\",\"more\":\"\\ud83dx\\ude00\"}");
        assertThat(client.next("got").path("text").asString()).isEqualTo("a\ud83d");
    }

    @Test
    void ignoredParametersAndComponentsAreNotBoundNorReturned() {
        assertThat(client.result("ignoring", "{'name':'n','admin':true}").asString())
                .isEqualTo("n false");
        assertThat(client.result("account", "{'name':'n','level':9}")).isEqualTo(json("{'name':'n at 0'}"));
        assertThat(APP.bean(JsonMapper.class).writeValueAsString(new Binding.Account("n", 1)))
                .contains("level");
    }

    @Test
    void constraintsOnParametersAndPayloadsNameTheFailingFields() {
        assertThat(client.error("checked", "{'text':' ','tags':['ok','']}")
                        .path("details")
                        .propertyNames())
                .containsExactly("tags[1]", "text");
        assertThat(client.error("account", "{}").path("details").propertyNames())
                .containsExactly("name");
    }

    @Test
    void frameworkTypesAndAUsersResolverAreInjected() {
        client.sendText(json("{'event':'injected','id':1,'data':{'user':'mallory','details':{}},'headers':{'h':[1]}}")
                .toString());
        assertThat(client.next("wsResult").asString()).isEqualTo("alice alice [1] phone a b de_CH de_CH INJECTED 7");
    }

    @Test
    void aFailureShowsOnlyAnIdThatIsAlsoInTheLog(CapturedOutput log) {
        for (String kind : List.of("exception", "error")) {
            JsonNode error = client.error("fail", "'" + kind + "'");
            assertThat(error.path("code").asString()).isEqualTo("INTERNAL");
            assertThat(error.toString()).doesNotContain("secret");
            assertThat(log.getAll())
                    .contains("with error " + error.at("/details/errorId").asString(), "secret " + kind);
        }
    }

    @Test
    void anExceptionForTheClientKeepsItsCodeDetailsAndRetryHint() {
        assertThat(client.error("fail", "'busy'"))
                .isEqualTo(
                        json(
                                "{'code':'UNAVAILABLE','message':'Busy','details':{'queue':3},'retryable':true,'retryAfterMs':250}"));
    }

    @Test
    void nestingPastTheLimitIsRefusedAndTheCallStillAnswered(CapturedOutput log) {

        client.sendText("{\"event\":\"depth\",\"data\":" + "[".repeat(99) + "]".repeat(99) + ",\"id\":1}")
                .next("wsResult");
        client.sendText("{\"event\":\"depth\",\"data\":" + "[".repeat(100) + "]".repeat(100) + ",\"id\":2}");
        JsonNode answer = client.next();
        assertThat(answer.path("id").intValue()).isEqualTo(2);
        assertThat(answer.at("/data/code").asString()).isEqualTo("INVALID_ARGUMENT");
        assertThat(log.getAll()).contains("exceeded ws-cds.limits.json-depth");
        assertThat(APP.bean(MeterRegistry.class)
                        .get("ws.cds.limit.exceeded")
                        .tag("limit", "ws-cds.limits.json-depth")
                        .functionCounter()
                        .count())
                .isEqualTo(1);
    }

    @WsService
    static class Binding {

        record Pair(int a, int b) {}

        record Account(@NotBlank String name, @WsIgnore int level) {}

        @WsEvent
        void message(WsCall call) {
            call.socket().emit("got", call.data());
        }

        @WsEvent
        void depth() {}

        @WsEvent
        void wsConnect() {}

        @WsEvent
        int sum(int a, int b) {
            return a + b;
        }

        @WsEvent
        int pair(Pair pair) {
            return pair.a() + pair.b();
        }

        @WsEvent
        String mixed(List<UUID> ids, DayOfWeek day, Optional<String> note, Pair pair) {
            return ids + " " + day + " " + note + " " + pair(pair);
        }

        @WsEvent
        BigDecimal price(BigDecimal amount) {
            return amount;
        }

        @WsEvent
        String types(Map<String, Object> data) {
            return data.values().stream()
                    .map(value -> value.getClass().getSimpleName())
                    .collect(Collectors.joining(" "));
        }

        @WsEvent
        String ignoring(String name, @WsIgnore boolean admin) {
            return name + " " + admin;
        }

        @WsEvent
        Account account(Account account) {
            return new Account(account.name() + " at " + account.level(), 5);
        }

        @WsEvent
        void checked(@NotBlank String text, List<@NotEmpty String> tags) {}

        @WsEvent
        String injected(
                Authentication user,
                @AuthenticationPrincipal UserDetails details,
                WsHeaders headers,
                HttpHeaders http,
                WsSocket socket,
                Locale locale,
                StringBuilder custom) {
            return Stream.of(
                            user.getName(),
                            details.getUsername(),
                            headers.get("h"),
                            http.getFirst("X-Device"),
                            socket.handshake().query().getFirst("x"),
                            locale,
                            LocaleContextHolder.getLocale(),
                            custom,
                            socket.id().version())
                    .map(String::valueOf)
                    .collect(Collectors.joining(" "));
        }

        @WsEvent
        void fail(String kind) throws IOException {
            switch (kind) {
                case "exception" -> throw new IOException("secret exception");
                case "error" -> throw new StackOverflowError("secret error");
                default ->
                    throw new WsException(WsErrorCode.UNAVAILABLE, "Busy")
                            .detail("queue", 3)
                            .retryAfter(Duration.ofMillis(250));
            }
        }
    }

    static class UpperCase implements WsArgumentResolver {

        @Override
        public boolean supports(MethodParameter parameter) {
            return parameter.getParameterType() == StringBuilder.class;
        }

        @Override
        public Object resolve(MethodParameter parameter, WsCall call) {
            return new StringBuilder(call.event().toUpperCase(Locale.ROOT));
        }
    }
}
