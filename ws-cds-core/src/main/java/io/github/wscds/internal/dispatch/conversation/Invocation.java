package io.github.wscds.internal.dispatch.conversation;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.WsException;
import io.github.wscds.internal.dispatch.service.Service;
import io.github.wscds.internal.facade.Emission;
import io.github.wscds.internal.facade.EmitHeaders;
import io.github.wscds.internal.facade.Origin;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.handler.AsyncResults;
import io.github.wscds.internal.handler.Handler;
import io.github.wscds.internal.handler.Route;
import io.github.wscds.internal.model.HandlerModel;
import io.github.wscds.internal.support.Telemetry;
import io.micrometer.observation.Observation;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;
import tools.jackson.databind.JsonNode;

/** Takes one call through its interceptors and its handler, and waits for its result without holding a thread. */
final class Invocation {

    private final Call call;
    private final Route route;
    private final Service service;
    private final Calls calls;
    private final Collaborators shared;

    private final @Nullable Enforcement contract;

    /** What an interceptor returns in place of the handler is an answer, but no event. */
    private volatile boolean handled;

    Invocation(Call call, Service service, Calls calls, Collaborators shared, @Nullable Enforcement contract) {
        this.call = call;
        this.route = service.route(call.event());
        this.service = service;
        this.calls = calls;
        this.shared = shared;
        this.contract = contract;
    }

    /** Runs the handler on this thread, which has the connection's identity. */
    void run(String format) {
        Observation observation = calls.connection()
                .node()
                .telemetry()
                .handle(
                        service.path(),
                        service.routes().containsKey(call.event()) || !EventNames.isFree(call.event())
                                ? call.event()
                                : Telemetry.OTHER);
        Observation.Scope scope = observation.openScope();
        try {
            Handler handler = route.handler();
            if (handler != null) {
                call.setMessage(handler.fields()
                        .reshape(call.message(), format, shared.formats().reader()));
            }
            if (contract != null && !contract.allows(call)) {
                call.end(null);
                return;
            }
            await(route.run(call, this::handle));
        } catch (Throwable failure) {
            observation.error(failure);
            fail(failure);
        } finally {
            scope.close();
            observation.stop();
        }
    }

    private @Nullable Object handle() throws Exception {
        DefaultSocket socket = calls.socket();
        if (call.event().equals(EventNames.CONTEXT)) {
            call.setMessage(call.message().withData(shared.contexts().request(socket, service.guards(), call.data())));
        }
        boolean untyped = call.message().isUntyped();
        Object result = route.handler() == null
                ? route.action().run(call, untyped)
                : route.handler().invoke(call, untyped);
        socket.listeners(call.event()).forEach(listener -> listener.accept(call, untyped));
        handled = true;
        return result;
    }

    private void await(@Nullable Object result) {
        AsyncResults.Source source = AsyncResults.source(result);
        if (result instanceof CompletionStage<?> stage) {
            if (stage instanceof Future<?> future) {
                call.onCancel(() -> future.cancel(true));
            }
            hold();
            var unused = stage.whenComplete((value, failure) -> calls.runHere(() -> finish(value, failure)));
        } else if (source != null) {
            hold();
            // A publisher may produce on the thread that asks it, which must not be the inbox's.
            calls.runAside(() ->
                    source.publisher().subscribe(new ResultSubscriber(call, calls, source.single(), this::finish)));
        } else {
            finish(result, null);
        }
    }

    private void hold() {
        try {
            calls.open(call);
        } catch (WsException full) {
            calls.fail(call, full);
            call.cancel();
        }
    }

    private void finish(@Nullable Object value, @Nullable Throwable failure) {
        if (failure != null) {
            fail(failure);
            return;
        }
        try {
            Object result = ObjectUtils.unwrapOptional(value);
            JsonNode checked = contract != null && handled ? shared.payloads().toTree(result) : null;
            if (contract != null && checked != null && !contract.allowsResult(call.event(), checked)) {
                call.end(null);
                return;
            }
            HandlerModel model =
                    route.handler() == null ? null : route.handler().model();
            // The work is done, so the others hear of it even if the caller no longer waits.
            if (handled && result != null && model != null && model.broadcast() != null) {
                Emission emission = shared.emitter()
                        .prepare(service.path(), model.broadcast(), result, model.audience(), EmitHeaders.NONE);
                shared.emitter().emit(emission, Origin.of(calls.socket()).preferring(model.outbox()));
            }
            calls.succeed(call, checked != null ? checked : result, route.reply());
        } catch (RuntimeException ex) {
            calls.fail(call, ex);
        }
    }

    private void fail(Throwable thrown) {
        boolean wrapped = thrown instanceof CompletionException
                || thrown instanceof ExecutionException
                || thrown instanceof UndeclaredThrowableException;
        Throwable failure = wrapped ? requireNonNullElse(thrown.getCause(), thrown) : thrown;
        if (failure instanceof CancellationException && call.isCancelled()) {
            call.end(null);
            return;
        }
        // Not at a cancellation or a deadline: the handler may still do its work, and the client could then repeat it.
        call.undo();
        try {
            calls.succeed(call, service.exceptionHandlers().recover(failure, call), route.reply());
        } catch (Throwable unhandled) {
            calls.fail(call, unhandled);
        }
    }
}
