package io.github.wscds.it.spring;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Redis;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** Each method is a handler and a controller's method at once, and has to give the same answer both ways. */
@ExtendWith(OutputCaptureExtension.class)
class ResultTests {

    private static final String ANN = "{'name':'ann'}";
    private static final String CIRCLES = "[{'kind':'circle','r':1}]";

    @AutoClose
    private static final App APP = App.with(Answers.Twins.class).start();

    private final Client carol = APP.connect("/ws/twins", "carol");

    @AfterEach
    void reset() {
        APP.reset();
        Answers.CALLBACKS.clear();
    }

    private static HttpResponse<String> http(String event) {
        return APP.http("POST", "/" + event, "carol", "");
    }

    static Stream<Arguments> answers() {
        return Stream.of(
                arguments("viewed", ANN),
                arguments("viewedLater", ANN),
                arguments("viewedInEntity", "[" + ANN + "]"),
                arguments("viewedCallable", ANN),
                arguments("shapes", CIRCLES),
                arguments("shapesLater", CIRCLES),
                arguments("shapesDeferred", CIRCLES),
                arguments("shapesByName", "{'a':" + CIRCLES + "}"),
                arguments("created", "3"),
                arguments("deferred", "3"),
                arguments("entityLater", "3"),
                arguments("laterInEntity", "3"),
                arguments("fallback", "4"),
                arguments("handledLater", "7"),
                arguments("task", "['carol']"),
                arguments("recovered", ANN));
    }

    @ParameterizedTest
    @MethodSource("answers")
    void aResultIsWhatTheControllerAnswers(String event, String expected) {
        assertThat(carol.result(event, "{}"))
                .isEqualTo(json(expected))
                .isEqualTo(json(http(event).body()));
    }

    @ParameterizedTest
    @CsvSource({
        "notFound, 404, NOT_FOUND",
        "handledCause, 404, NOT_FOUND",
        "knownCause, 409, ABORTED",
        "notFoundLater, 404, NOT_FOUND",
        "problem, 412, FAILED_PRECONDITION",
        "declared, 403, PERMISSION_DENIED",
        "deferredError, 409, ABORTED",
        "deferredEntity, 404, NOT_FOUND",
        "handledAsEntity, 404, NOT_FOUND",
        "never, 503, DEADLINE_EXCEEDED",
        "broken, 500, INTERNAL"
    })
    void anErrorStatusIsAnErrorCode(String event, int status, String code) {
        assertThat(carol.errorCode(event, "{}")).isEqualTo(code);
        assertThat(http(event).statusCode()).isEqualTo(status);
    }

    @Test
    void theBodyOfAnErrorReachesTheClientUnlessTheErrorIsInternal(CapturedOutput log) {
        assertThat(carol.error("problem", "{}"))
                .isEqualTo(
                        json(
                                "{'code':'FAILED_PRECONDITION','message':'Too late','details':{'until':'noon'},'retryable':false}"));
        assertThat(carol.error("busy", "{}"))
                .isEqualTo(
                        json(
                                "{'code':'RESOURCE_EXHAUSTED','message':'Out of breath','details':{'queue':3},'retryable':true,'retryAfterMs':5000}"));
        assertThat(carol.error("broken", "{}").toString()).doesNotContain("disk");
        assertThat(log).contains("status 500", "The disk is full");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            metaView   | {'name':'ann'}
            boxed      | {'content':{'kind':'circle','r':1}}
            inherited  | [{'kind':'circle','r':1}]
            polluted   | [{'name':'map'}]
            plainFuture | 3
            message    | 3
            noContent  | null
            """)
    void theSameHoldsForWhatOnlyAHandlerDeclares(String event, String expected) {
        assertThat(carol.result(event, "{}")).isEqualTo(json(expected));
    }

    @Test
    void viewsAndDeclaredTypesHoldForProgress() {
        Map.of(
                        "viewedStream",
                        ANN,
                        "viewedProgress",
                        ANN,
                        "shapesStream",
                        CIRCLES,
                        "entityStream",
                        CIRCLES,
                        "eventStream",
                        CIRCLES,
                        "otherProgress",
                        "{'done':3}",
                        "unshapedProgress",
                        "[{'name':'ann','salary':5000}]")
                .forEach((event, expected) -> {
                    carol.sendText("{\"event\":\"" + event + "\",\"id\":1}");

                    assertThat(carol.next("wsProgress")).as(event).isEqualTo(json(expected));
                    assertThat(carol.next("wsResult").isNull()).isTrue();
                });
    }

    @Test
    void aLoneServerSentEventAnswersWithItsData() {
        assertThat(carol.result("loneEvent", "{}")).isEqualTo(json(CIRCLES));
    }

    @Test
    void viewsAndDeclaredTypesHoldForBroadcastsAndOnOtherNodes() {
        try (Redis redis = new Redis().start();
                App first = App.with(Answers.Twins.class).redis(redis.port()).start();
                App second = App.with(Answers.Twins.class).redis(redis.port()).start()) {
            Client sender = first.connect("/ws/twins", "carol");
            Client remote = second.connect("/ws/twins", "alice");
            Client excluded = second.connect("/ws/twins", "dave");

            sender.send("refuse", "{}").send("promote", "{}").send("draw", "{}");

            assertThat(sender.next("wsError").path("code").asString()).isEqualTo("NOT_FOUND");
            for (Client client : List.of(sender, remote)) {
                assertThat(client.next("promoted")).isEqualTo(json(ANN));
                assertThat(client.next("drawn")).isEqualTo(json(CIRCLES));
            }
            assertThat(excluded.until("drawn"))
                    .as("a filter on a property that the view hides")
                    .isEmpty();
        }
    }

    @Test
    void aDeferredResultLearnsOfACancellationAndOfTheDeadline() {
        carol.sendText("{\"event\":\"watched\",\"id\":1}").result("created", "{}");
        carol.sendText("{\"event\":\"wsCancel\",\"id\":1}");
        assertThat(carol.next("wsError").path("code").asString()).isEqualTo("CANCELLED");
        await().until(() -> List.copyOf(Answers.CALLBACKS).equals(List.of("error", "completion")));
        Answers.CALLBACKS.clear();

        carol.sendText("{\"event\":\"watched\",\"id\":2,\"headers\":{\"timeoutMs\":3000}}");
        assertThat(carol.next("wsError").path("code").asString()).isEqualTo("DEADLINE_EXCEEDED");
        await().until(() -> List.copyOf(Answers.CALLBACKS).equals(List.of("timeout", "completion")));
    }

    @Test
    void plainFuturesTakeNoThreadsFromTheHandlers() {
        for (int id = 0; id < 300; id++) {
            carol.sendText("{\"event\":\"unfinished\",\"id\":" + id + "}");
        }

        assertThat(carol.result("plainFuture", "{}").intValue()).isEqualTo(3);
    }

    @Test
    void aResultThatOnlyHttpCanCarryIsLoggedWithItsRemedy(CapturedOutput log) {
        assertThat(carol.errorCode("hiddenEmitter", "{}")).isEqualTo("INTERNAL");
        assertThat(log).contains("returns a SseEmitter", "Return a Flux");
    }
}
