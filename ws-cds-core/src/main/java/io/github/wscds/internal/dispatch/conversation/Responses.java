package io.github.wscds.internal.dispatch.conversation;

import io.github.wscds.WsException;
import io.github.wscds.internal.handler.Returns;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.log.LogFormatUtils;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ResponseStatus;
import tools.jackson.databind.JsonNode;

/** Reads a result as Spring MVC would: takes the body out of its envelope, and knows an error by its status. */
final class Responses {

    private Responses() {}

    /** Returns the value inside any envelopes. One that stands for an error becomes its exception. */
    static @Nullable Object open(@Nullable Object result, Returns returns) {
        if (result instanceof Optional<?> optional) {
            return open(optional.orElse(null), returns);
        }
        if (result instanceof ResponseEntity<?> entity
                && !entity.getStatusCode().is2xxSuccessful()) {
            return error(entity.getStatusCode().value(), entity.getHeaders(), entity.getBody(), returns);
        }
        if (result instanceof HttpEntity<?> entity) {
            return open(entity.getBody(), returns);
        }
        if (result instanceof ServerSentEvent<?> event) {
            return event.data();
        }
        if (result instanceof ProblemDetail problem) {
            return error(problem.getStatus(), HttpHeaders.EMPTY, problem, returns);
        }
        if (result instanceof ErrorResponse response) {
            return error(response.getStatusCode().value(), response.getHeaders(), response.getBody(), returns);
        }
        return result != null && Returns.isMessage(result.getClass())
                ? open(Messaging.payload(result), returns)
                : result;
    }

    /** Returns the body of a stream's item, and throws if the item is a response with an error. */
    static @Nullable Object openItem(Object item, Returns returns) {
        boolean wrapped = item instanceof HttpEntity<?>
                || item instanceof ServerSentEvent<?>
                || Returns.isMessage(item.getClass());
        Object body = wrapped ? open(item, returns) : item;
        if (body instanceof RuntimeException error && !(item instanceof Throwable)) {
            throw error;
        }
        return body;
    }

    /** Returns the error that a method's {@code @ResponseStatus} makes of its value, or null. */
    static @Nullable RuntimeException declaredError(@Nullable Object value, Returns returns) {
        ResponseStatus status = returns.status();
        return status == null || status.code().is2xxSuccessful()
                ? null
                : error(
                        status.code().value(),
                        HttpHeaders.EMPTY,
                        status.reason().isEmpty() ? value : status.reason(),
                        returns);
    }

    private static RuntimeException error(int status, HttpHeaders headers, @Nullable Object body, Returns returns) {
        JsonNode content =
                returns.writer().toTree(body instanceof ProblemDetail problem ? problem.getProperties() : body);
        String message = body instanceof ProblemDetail problem
                ? KnownExceptions.messageOf(problem)
                : content.stringValue(content.path("message").stringValue(null));
        WsException error = KnownExceptions.of(status, headers, message);
        if (error == null) {
            return new IllegalStateException(
                    "The handler answered with the status " + status + ", which has no error code of its own: "
                            + LogFormatUtils.formatValue(message != null ? message : content, 500, true));
        }
        if (content.isArray()) {
            error.detail("body", content);
        }
        content.forEachEntry(error::detail);
        return error;
    }

    private static final class Messaging {

        static Object payload(Object message) {
            return ((org.springframework.messaging.Message<?>) message).getPayload();
        }
    }
}
