package io.github.wscds.internal.dispatch.conversation;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.internal.dispatch.service.Service;
import io.github.wscds.internal.facade.Emission;
import io.github.wscds.internal.facade.Origin;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.handler.ExceptionHandlers;
import io.github.wscds.internal.handler.Handler;
import io.github.wscds.internal.handler.Returns;
import io.github.wscds.internal.handler.Route;
import io.github.wscds.internal.model.HandlerModel;
import io.github.wscds.internal.support.Telemetry;
import io.micrometer.observation.Observation;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.NullNode;

/** Takes one call through its interceptors and its handler, and answers it with the result. */
final class Invocation {

    private final Call call;
    private final Route route;
    private final Service service;
    private final Calls calls;
    private final Collaborators shared;

    private final @Nullable Enforcement contract;

    /** What an interceptor returns in place of the handler is an answer, but no event. */
    private volatile boolean handled;

    /** Whether the result is an exception handler's, which is an answer too. */
    private volatile boolean recovered;

    /** What the method that gives the result declares. */
    private volatile Returns returns;

    Invocation(Call call, Service service, Calls calls, Collaborators shared, @Nullable Enforcement contract) {
        this.call = call;
        this.route = service.route(call.event());
        this.service = service;
        this.calls = calls;
        this.shared = shared;
        this.contract = contract;
        this.returns = route.returns();
        call.setWriter(returns.writer());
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
        Runnable endScopes = () -> {};
        try {
            endScopes = route.beginScopes(call);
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
            endScopes.run();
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

    /** Takes a result out of its envelopes and futures, one after the other, until a value or a failure is left. */
    private void await(@Nullable Object result) {
        try {
            // Spring hands an exception to the exception handlers, but not a response that stands for an error.
            if (result instanceof Throwable failure) {
                fail(failure);
                return;
            }
            Object value = Responses.open(result, returns);
            if (value instanceof Throwable error) {
                refuse(error);
            } else if (!new PendingResult(call, calls, route, shared, this::arrived).await(value, returns)) {
                finish(value);
            }
        } catch (Throwable failure) {
            calls.fail(call, failure);
        }
    }

    /** The thread may be in the midst of another client's call, whose request-scoped beans this one must not see. */
    private void arrived(@Nullable Object value, @Nullable Throwable failure) {
        Runnable endScopes = () -> {};
        try {
            endScopes = route.beginScopes(call);
            if (failure != null) {
                fail(failure);
            } else {
                await(value);
            }
        } catch (RuntimeException ex) {
            calls.fail(call, ex);
        } finally {
            endScopes.run();
        }
    }

    private void finish(@Nullable Object result) {
        RuntimeException declared = handled || recovered ? Responses.declaredError(result, returns) : null;
        if (declared != null) {
            refuse(declared);
            return;
        }
        if (result != null) {
            Returns.check(result.getClass(), "The handler");
        }
        boolean own = handled && !recovered;
        HandlerModel model = route.handler() == null ? null : route.handler().model();
        String broadcast = own && result != null && model != null ? model.broadcast() : null;
        boolean needed = call.id() != null || broadcast != null || (own && contract != null);
        JsonNode tree = needed ? returns.writer().toTree(result) : NullNode.getInstance();
        if (own && contract != null && !contract.allowsResult(call.event(), tree)) {
            call.end(null);
            return;
        }
        // The work is done, so the others hear of it even if the caller no longer waits.
        if (broadcast != null && result != null && model != null) {
            Emission emission = shared.emitter()
                    .prepareResult(
                            service.path(),
                            broadcast,
                            result,
                            tree,
                            returns.writer().hasView(),
                            model.audience());
            shared.emitter().emit(emission, Origin.of(calls.socket()).preferring(model.outbox()));
        }
        calls.succeed(call, tree, route.reply());
    }

    private void refuse(Throwable error) {
        call.undo();
        calls.fail(call, error);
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
        if (recovered) {
            calls.fail(call, failure);
            return;
        }
        try {
            ExceptionHandlers.Recovered answer = service.exceptionHandlers().recover(failure, call);
            recovered = true;
            returns = answer.returns();
            call.setWriter(returns.writer());
            await(answer.result());
        } catch (Throwable unhandled) {
            calls.fail(call, unhandled);
        }
    }
}
