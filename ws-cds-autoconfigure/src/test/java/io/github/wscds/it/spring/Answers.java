package io.github.wscds.it.spring;

import com.fasterxml.jackson.annotation.JsonView;
import io.github.wscds.WsCall;
import io.github.wscds.annotation.WsBroadcast;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsExceptionHandler;
import io.github.wscds.annotation.WsService;
import io.github.wscds.annotation.WsUser;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.messaging.support.GenericMessage;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncTask;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A service and controller in one, with a method for each kind of result. */
final class Answers {

    static final BlockingQueue<String> CALLBACKS = new LinkedBlockingQueue<>();

    private static final List<Staff.Shape> SHAPES = List.of(new Staff.Circle(1));

    private Answers() {}

    abstract static class Lister<T> {

        abstract List<T> all();

        @WsEvent
        CompletableFuture<List<T>> inherited() {
            return CompletableFuture.completedFuture(all());
        }
    }

    static class Gone extends ResponseStatusException {
        Gone() {
            super(HttpStatus.GONE);
        }
    }

    record Promotion(
            @JsonView(Staff.Public.class) String name,
            @JsonView(Staff.Internal.class) String rival) {}

    @WsService
    @RestController
    static class Twins extends Lister<Staff.Shape> {

        @WsEvent
        record Promoted(String name, @WsUser.Exclude String rival) {}

        @Override
        List<Staff.Shape> all() {
            return SHAPES;
        }

        @WsEvent
        @PostMapping("/viewed")
        @JsonView(Staff.Public.class)
        Staff.Employee viewed() {
            return Staff.ANN;
        }

        @WsEvent
        @PostMapping("/viewedLater")
        @JsonView(Staff.Public.class)
        CompletableFuture<Staff.Employee> viewedLater() {
            return CompletableFuture.supplyAsync(() -> Staff.ANN);
        }

        @WsEvent
        @PostMapping("/viewedInEntity")
        @JsonView(Staff.Public.class)
        ResponseEntity<List<Staff.Employee>> viewedInEntity() {
            return ResponseEntity.ok(List.of(Staff.ANN));
        }

        @WsEvent
        @PostMapping("/viewedCallable")
        @JsonView(Staff.Public.class)
        Callable<Staff.Employee> viewedCallable() {
            return () -> Staff.ANN;
        }

        @WsEvent
        @PostMapping("/shapes")
        List<Staff.Shape> shapes() {
            return SHAPES;
        }

        @WsEvent
        @PostMapping("/shapesLater")
        Mono<List<Staff.Shape>> shapesLater() {
            return Mono.just(SHAPES);
        }

        @WsEvent
        @PostMapping("/shapesDeferred")
        DeferredResult<ResponseEntity<List<Staff.Shape>>> shapesDeferred() {
            return later(ResponseEntity.ok(SHAPES));
        }

        @WsEvent
        @PostMapping("/shapesByName")
        Map<String, List<? extends Staff.Shape>> shapesByName() {
            return Map.of("a", SHAPES);
        }

        @WsEvent
        @PostMapping("/created")
        ResponseEntity<Integer> created() {
            return ResponseEntity.status(201).body(3);
        }

        @WsEvent
        @PostMapping("/deferred")
        DeferredResult<Integer> deferred() {
            return later(3);
        }

        @WsEvent
        @PostMapping("/entityLater")
        Mono<ResponseEntity<Integer>> entityLater() {
            return Mono.just(ResponseEntity.ok(3));
        }

        @WsEvent
        @PostMapping("/laterInEntity")
        ResponseEntity<Mono<Integer>> laterInEntity() {
            return ResponseEntity.ok(Mono.just(3));
        }

        @WsEvent
        @PostMapping("/fallback")
        DeferredResult<Integer> fallback() {
            return new DeferredResult<>(50L, 4);
        }

        @WsEvent
        @PostMapping("/task")
        WebAsyncTask<List<String>> task() {
            return new WebAsyncTask<>(
                    null,
                    new SimpleAsyncTaskExecutor(),
                    () -> List.of(SecurityContextHolder.getContext()
                            .getAuthentication()
                            .getName()));
        }

        @WsEvent
        @PostMapping("/recovered")
        Object recovered() {
            throw new ArithmeticException();
        }

        @WsEvent
        @PostMapping("/notFound")
        ResponseEntity<Integer> notFound() {
            return ResponseEntity.notFound().build();
        }

        @WsEvent
        @PostMapping("/notFoundLater")
        CompletableFuture<ResponseEntity<Integer>> notFoundLater() {
            return CompletableFuture.supplyAsync(this::notFound);
        }

        @WsEvent
        @PostMapping("/problem")
        ProblemDetail problem() {
            ProblemDetail problem = ProblemDetail.forStatusAndDetail(HttpStatus.PRECONDITION_FAILED, "Too late");
            problem.setProperty("until", "noon");
            return problem;
        }

        @WsEvent
        @PostMapping("/declared")
        @ResponseStatus(HttpStatus.FORBIDDEN)
        int declared() {
            return 1;
        }

        @WsEvent
        @PostMapping("/deferredError")
        DeferredResult<Integer> deferredError() {
            DeferredResult<Integer> result = new DeferredResult<>();
            result.setErrorResult(new ResponseStatusException(HttpStatus.CONFLICT));
            return result;
        }

        @WsEvent
        @PostMapping("/deferredEntity")
        DeferredResult<Integer> deferredEntity() {
            DeferredResult<Integer> result = new DeferredResult<>();
            result.setErrorResult(notFound());
            return result;
        }

        @WsEvent
        @PostMapping("/handledAsEntity")
        Callable<Integer> handledAsEntity() {
            return () -> {
                throw new NoSuchElementException();
            };
        }

        @WsEvent
        @PostMapping("/never")
        DeferredResult<Integer> never() {
            return new DeferredResult<>(50L);
        }

        @WsEvent
        @PostMapping("/broken")
        ResponseEntity<String> broken() {
            return ResponseEntity.internalServerError().body("The disk is full");
        }

        @WsEvent
        @Staff.PublicView
        Staff.Employee metaView() {
            return Staff.ANN;
        }

        @WsEvent
        Staff.Box<Staff.Shape> boxed() {
            return new Staff.Box<>(SHAPES.get(0));
        }

        @WsEvent
        @SuppressWarnings("unchecked")
        List<Staff.Employee> polluted() {
            return (List<Staff.Employee>) (List<?>) List.of(Map.of("name", "map"));
        }

        @WsEvent
        Future<Integer> plainFuture() {
            FutureTask<Integer> task = new FutureTask<>(() -> 3);
            new Thread(task).start();
            return task;
        }

        @WsEvent
        GenericMessage<Integer> message() {
            return new GenericMessage<>(3);
        }

        @WsEvent
        ResponseEntity<Void> noContent() {
            return ResponseEntity.noContent().build();
        }

        @WsEvent
        @JsonView(Staff.Public.class)
        Flux<Staff.Employee> viewedStream() {
            return Flux.just(Staff.ANN);
        }

        @WsEvent
        ResponseEntity<Flux<List<Staff.Shape>>> shapesStream() {
            return ResponseEntity.ok(Flux.just(SHAPES));
        }

        @WsEvent
        @JsonView(Staff.Public.class)
        @WsBroadcast("promoted")
        CompletableFuture<Promotion> promote() {
            return CompletableFuture.completedFuture(new Promotion("ann", "dave"));
        }

        @WsEvent
        @WsBroadcast("drawn")
        ResponseEntity<List<Staff.Shape>> draw() {
            return ResponseEntity.ok(SHAPES);
        }

        @WsEvent
        @WsBroadcast("drawn")
        ResponseEntity<Integer> refuse() {
            return notFound();
        }

        @WsEvent
        DeferredResult<Integer> watched() {
            DeferredResult<Integer> result = new DeferredResult<>();
            result.onTimeout(() -> CALLBACKS.add("timeout"));
            result.onError(failure -> CALLBACKS.add("error"));
            result.onCompletion(() -> CALLBACKS.add("completion"));
            return result;
        }

        @WsEvent
        Object hiddenEmitter() {
            return new SseEmitter();
        }

        @WsEvent
        @JsonView(Staff.Public.class)
        void viewedProgress(WsCall call) {
            call.progress(Staff.ANN);
        }

        @WsExceptionHandler
        @ExceptionHandler
        @JsonView(Staff.Public.class)
        Staff.Employee recover(ArithmeticException failure) {
            return Staff.ANN;
        }

        @WsEvent
        Flux<ResponseEntity<List<Staff.Shape>>> entityStream() {
            return Flux.just(ResponseEntity.ok(SHAPES));
        }

        @WsEvent
        Map<String, Boolean> otherProgress(WsCall call) {
            call.progress(Map.of("done", 3));
            return null;
        }

        @WsEvent
        List<Staff.Shape> unshapedProgress(WsCall call) {
            call.progress(List.of(Staff.ANN));
            return null;
        }

        @WsEvent
        @PostMapping("/handledLater")
        Callable<Integer> handledLater() {
            return () -> {
                throw new Gone();
            };
        }

        @WsExceptionHandler
        @ExceptionHandler
        int gone(Gone failure) {
            return 7;
        }

        @WsEvent
        Flux<ServerSentEvent<List<Staff.Shape>>> eventStream() {
            return Flux.just(ServerSentEvent.builder(SHAPES).build());
        }

        @WsEvent
        Mono<ServerSentEvent<List<Staff.Shape>>> loneEvent() {
            return Mono.just(ServerSentEvent.builder(SHAPES).build());
        }

        @WsEvent
        @PostMapping("/handledCause")
        int handledCause() {
            throw new IllegalStateException(new NoSuchElementException());
        }

        @WsEvent
        @PostMapping("/knownCause")
        int knownCause() {
            throw new IllegalStateException(new ResponseStatusException(HttpStatus.CONFLICT));
        }

        @WsEvent
        int busy() {
            ErrorResponseException busy = new ErrorResponseException(HttpStatus.TOO_MANY_REQUESTS);
            busy.setTitle("Out of breath");
            busy.getBody().setProperty("queue", 3);
            busy.getHeaders().set(HttpHeaders.RETRY_AFTER, "5");
            throw busy;
        }

        @WsEvent
        Future<Integer> unfinished() {
            return new FutureTask<>(() -> 1);
        }

        @WsExceptionHandler
        @ExceptionHandler
        ResponseEntity<Void> missing(NoSuchElementException failure) {
            return ResponseEntity.notFound().build();
        }

        private static <T> DeferredResult<T> later(T value) {
            DeferredResult<T> result = new DeferredResult<>();
            CompletableFuture.runAsync(() -> result.setResult(value));
            return result;
        }
    }
}
