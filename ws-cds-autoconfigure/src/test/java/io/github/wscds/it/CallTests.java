package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.WsCall;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.annotation.WsBroadcast;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsExceptionHandler;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.RawClient;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Valid;
import jakarta.validation.Validation;
import jakarta.validation.constraints.NotBlank;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.http.HttpStatus;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** Each way in which a call ends. */
class CallTests {

    @AutoClose
    private static final App APP = App.with(Jobs.class, Advice.class)
            .set("ws-cds.limits.open-calls=50", "ws-cds.limits.send-buffer=256KB")
            .start();

    private final Jobs jobs = APP.bean(Jobs.class);
    private final Client client = APP.connect("/ws/jobs", "alice");

    @AfterEach
    void noCallIsLeftOpen() {
        await().until(() -> APP.bean(Engine.class).openCalls() == 0);
        APP.reset();
        jobs.futures.clear();
        jobs.log.clear();
    }

    private Client send(String event, Object id) {
        return client.sendText("{\"event\":\"" + event + "\",\"id\":" + id + "}");
    }

    private void assertNext(Object id, String outcome) {
        JsonNode frame = client.next();
        assertThat(frame.path("id").toString()).as("%s", frame).isEqualTo(id.toString());
        assertThat(frame.at("/data/code").asString(frame.path("event").asString() + " " + frame.path("data")))
                .isEqualTo(outcome);
    }

    private CompletableFuture<String> future() {
        return await().until(jobs.futures::poll, Objects::nonNull);
    }

    @Test
    void anAsynchronousResultFreesTheConnectionAndIsBroadcastWhenItComes() {
        send("later", 1);
        assertThat(client.result("nothing", "{}").isNull()).isTrue();
        future().complete("done");
        assertThat(client.next("finished").asString()).isEqualTo("done");
        assertNext(1, "wsResult \"done\"");
        send("later", 2);
        future().completeExceptionally(new CompletionException(new WsException(WsErrorCode.NOT_FOUND, "Gone")));
        assertNext(2, "NOT_FOUND");
    }

    @Test
    void progressComesBeforeTheAnswerAndNeverAfterIt() {
        send("steps", 1);
        assertNext(1, "wsProgress 1");
        assertNext(1, "wsResult 2");
        jobs.last.progress(3);
        client.result("nothing", "{}");
    }

    @Test
    void aPublishersItemsAreProgressAndAMonosItemIsTheResult() {
        send("flux", 1);
        assertNext(1, "wsProgress \"alice\"");
        assertNext(1, "wsResult null");
        assertThat(client.result("mono", "{}").intValue()).isEqualTo(7);
        assertThat(client.errorCode("failingFlow", "{}")).isEqualTo("INTERNAL");
    }

    @Test
    void anEndlessPublisherGoesAtTheClientsPaceUntilItIsCancelled() {
        RawClient slow = APP.raw("/ws/jobs", "alice");
        slow.send("{\"event\":\"endless\",\"id\":1}");
        for (int n = 0; n < 3000; n++) {
            assertThat(json(slow.readText()).path("data").get(0).intValue()).isEqualTo(n);
        }
        slow.send("{\"event\":\"wsCancel\",\"id\":1}");
        await().until(() -> jobs.log.contains("unsubscribed"));
        assertThat(Stream.generate(slow::readText)
                        .filter(frame -> !frame.contains("wsProgress"))
                        .findFirst()
                        .orElseThrow())
                .contains("CANCELLED");
        assertThat(APP.exceeded(Limit.SEND_BUFFER)).isZero();
    }

    @Test
    void aCancelOvertakesTheQueueAndReachesARunningHandler() {
        send("untilCancelled", 1);
        send("steps", 2);
        await().until(() -> jobs.log.contains("started"));
        send("wsCancel", 2);
        assertNext(2, "CANCELLED");
        send("wsCancel", 99);
        send("wsCancel", 1);
        assertNext(1, "CANCELLED");
        client.result("nothing", "{}");
        assertThat(jobs.log).containsExactly("started", "cancelled true");
    }

    @Test
    void aCancelRacingAResultEndsTheCallOnce() {
        for (int n = 0; n < 300; n++) {
            send("race", n);
            send("wsCancel", n);
            JsonNode answer = client.next();
            assertThat(answer.path("id").intValue()).isEqualTo(n);
            assertThat(answer.toString()).containsAnyOf("CANCELLED", "wsResult");
        }
        client.result("nothing", "{}");
    }

    @Test
    void anOverrunDeadlineEndsTheCallOnceAndCancelsItsFuture() {
        send("hurried", 1);
        assertNext(1, "DEADLINE_EXCEEDED");
        client.sendText("{\"event\":\"later\",\"id\":2,\"headers\":{\"timeoutMs\":300}}");
        assertNext(2, "DEADLINE_EXCEEDED");
        await().until(() -> jobs.futures.stream().allMatch(CompletableFuture::isCancelled));
        client.sendText("{\"event\":\"budget\",\"id\":3,\"headers\":{\"timeoutMs\":999999999,\"receivedAt\":0}}");
        assertNext(3, "wsResult \"PT30S true\"");
    }

    @Test
    void aSocketCutInMidCallCancelsItsCalls() {
        send("later", 1);
        CompletableFuture<String> future = future();
        client.sendText("{\"event\":\"untilCancelled\"}");
        await().until(() -> jobs.log.contains("started"));
        client.close();
        await().until(() -> future.isCancelled() && jobs.log.contains("cancelled true"));
    }

    @Test
    void openCallsAreLimitedAndTheirIdsUnique() {
        IntStream.range(0, 50).forEach(n -> send("later", n));
        send("later", 0);
        assertNext(0, "INVALID_ARGUMENT");
        send("later", 50);
        assertNext(50, "RESOURCE_EXHAUSTED");
        client.sendText("{\"event\":\"later\"}");
        assertThat(client.next("wsError").path("code").asString()).isEqualTo("RESOURCE_EXHAUSTED");
        client.close();
    }

    @Test
    void aConcurrentHandlerLetsTheNextMessagePass() {
        send("meet", 1);
        send("meet", 2);
        assertThat(List.of(
                        client.next("wsResult").asString(),
                        client.next("wsResult").asString()))
                .containsOnly("alice");
    }

    @ParameterizedTest
    @CsvSource({
        "status, NOT_FOUND, No such job", "status500, INTERNAL, Internal error",
                "annotated, ALREADY_TAKEN, by the service",
        "denied, PERMISSION_DENIED, Access denied", "locking, ABORTED, Aborted",
                "illegal, FAILED_PRECONDITION, by the advice",
        "gone, NOT_FOUND, Not found"
    })
    void exceptionsMapToCodes(String kind, String code, String message) {
        JsonNode error = client.error("fail", "'" + kind + "'");
        assertThat(error.path("code").asString()).isEqualTo(code);
        assertThat(error.path("message").asString()).startsWith(message).doesNotContain("secret");
    }

    @Test
    void aViolationThatAHandlerThrowsNamesEachFieldByItsPath() {
        assertThat(client.error("fail", "'invalid'").path("details").propertyNames())
                .containsExactlyInAnyOrder("from.city", "stops[1].city");
    }

    @Test
    void anExceptionHandlerMayAnswerWithAResult() {
        assertThat(client.result("fail", "'number'").asString()).isEqualTo("recovered fail");
    }

    @ResponseStatus(HttpStatus.GONE)
    static class Gone extends RuntimeException {}

    @WsService
    static class Jobs {

        final Queue<CompletableFuture<String>> futures = new ConcurrentLinkedQueue<>();
        final Queue<String> log = new ConcurrentLinkedQueue<>();
        final CyclicBarrier meeting = new CyclicBarrier(2);
        volatile WsCall last;

        @WsEvent
        void nothing() {}

        @WsEvent
        @WsBroadcast("finished")
        CompletionStage<String> later() {
            CompletableFuture<String> future = new CompletableFuture<>();
            futures.add(future);
            return future;
        }

        @WsEvent(timeout = "300ms")
        CompletionStage<String> hurried() {
            return later();
        }

        @WsEvent
        CompletionStage<Integer> race() {
            return CompletableFuture.supplyAsync(() -> 1);
        }

        @WsEvent
        int steps(WsCall call) {
            last = call;
            log.add("steps");
            call.progress(1);
            return 2;
        }

        @WsEvent
        String budget(WsCall call) {
            return Duration.between(call.receivedAt(), call.deadline()) + " "
                    + call.receivedAt().isAfter(Instant.now().minusSeconds(600));
        }

        @WsEvent
        void untilCancelled(WsCall call) throws InterruptedException {
            CountDownLatch cancelled = new CountDownLatch(1);
            call.onCancel(cancelled::countDown);
            log.add("started");
            cancelled.await();
            log.add("cancelled " + call.isCancelled());
        }

        @WsEvent
        Flux<String> flux() {
            return Flux.defer(() -> Flux.just(
                    SecurityContextHolder.getContext().getAuthentication().getName()));
        }

        @WsEvent
        Mono<Integer> mono() {
            return Mono.just(7);
        }

        @WsEvent
        Flow.Publisher<String> failingFlow() {
            SubmissionPublisher<String> publisher = new SubmissionPublisher<>();
            publisher.closeExceptionally(new IOException("On purpose"));
            return publisher;
        }

        @WsEvent
        Flux<List<Object>> endless() {
            return Flux.range(0, Integer.MAX_VALUE)
                    .map(n -> List.<Object>of(n, "x".repeat(5000)))
                    .doOnCancel(() -> log.add("unsubscribed"));
        }

        @WsEvent(concurrent = true)
        String meet() throws Exception {
            meeting.await();
            return SecurityContextHolder.getContext().getAuthentication().getName();
        }

        @WsEvent
        void fail(String kind) {
            throw switch (kind) {
                case "status" -> new ResponseStatusException(HttpStatus.NOT_FOUND, "No such job");
                case "status500" -> new ResponseStatusException(HttpStatus.INTERNAL_SERVER_ERROR, "secret");
                case "annotated" -> new IllegalArgumentException("secret");
                case "denied" -> new AccessDeniedException("secret");
                case "locking" -> new OptimisticLockingFailureException("secret");
                case "invalid" ->
                    new ConstraintViolationException(Validation.buildDefaultValidatorFactory()
                            .getValidator()
                            .validate(new Trip(new Place(""), List.of(new Place("a"), new Place("")))));
                case "gone" -> new Gone();
                case "number" -> new NumberFormatException("secret");
                default -> new IllegalStateException("secret");
            };
        }

        @WsExceptionHandler
        WsException own(IllegalArgumentException failure) {
            return new WsException("ALREADY_TAKEN", "by the service");
        }

        @WsExceptionHandler
        String closer(WsCall call, NumberFormatException failure) {
            return "recovered " + call.event();
        }
    }

    record Place(@NotBlank String city) {}

    record Trip(@Valid Place from, List<@Valid Place> stops) {}

    static class Advice {

        @WsExceptionHandler
        void overridden(IllegalArgumentException failure) {}

        @WsExceptionHandler
        void global(IllegalStateException failure) {
            throw new WsException(WsErrorCode.FAILED_PRECONDITION, "by the advice");
        }
    }
}
