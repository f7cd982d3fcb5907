package io.github.wscds.internal.dispatch.conversation;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.internal.handler.FieldPaths;
import io.github.wscds.internal.support.Causes;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ProblemDetail;
import org.springframework.util.StringUtils;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ResponseStatus;

/** The exceptions of Spring and Jakarta that have a meaning for a client. Only text that is meant for one gets out. */
final class KnownExceptions {

    /** By name, since an application need not have Spring's data access. */
    private static final Map<String, WsErrorCode> BY_CLASS_NAME = Map.of(
            "org.springframework.dao.DuplicateKeyException", WsErrorCode.ALREADY_EXISTS,
            "org.springframework.dao.ConcurrencyFailureException", WsErrorCode.ABORTED,
            "org.springframework.dao.EmptyResultDataAccessException", WsErrorCode.NOT_FOUND);

    private KnownExceptions() {}

    /** Returns the error for a failure, or null if it is an unexpected one. */
    static @Nullable WsException translate(Throwable failure) {
        if (failure instanceof WsException error) {
            return error;
        }

        if (failure instanceof ConstraintViolationException invalid && invalid.getConstraintViolations() != null) {
            return of(invalid);
        }
        // Like Spring MVC, this also looks at what has caused the failure.
        for (Throwable cause : Causes.of(failure)) {
            if (cause instanceof ErrorResponse response) {
                return of(response);
            }
            ResponseStatus status = AnnotatedElementUtils.findMergedAnnotation(cause.getClass(), ResponseStatus.class);
            if (status != null) {
                return of(status.code().value(), HttpHeaders.EMPTY, status.reason());
            }
        }
        for (Class<?> type = failure.getClass(); type != null; type = type.getSuperclass()) {
            WsErrorCode code = BY_CLASS_NAME.get(type.getName());
            if (code != null) {
                return of(code, null);
            }
        }
        return null;
    }

    private static @Nullable WsException of(ErrorResponse response) {
        WsException error = of(response.getStatusCode().value(), response.getHeaders(), messageOf(response.getBody()));
        Map<String, Object> properties = response.getBody().getProperties();
        if (error != null && properties != null) {
            properties.forEach(error::detail);
        }
        return error;
    }

    /** Returns a problem's detail, or else its title if that says more than its status. */
    static @Nullable String messageOf(ProblemDetail problem) {
        boolean ownTitle = !Objects.equals(
                problem.getTitle(), ProblemDetail.forStatus(problem.getStatus()).getTitle());
        return problem.getDetail() == null && ownTitle ? problem.getTitle() : problem.getDetail();
    }

    private static @Nullable WsException of(ConstraintViolationException invalid) {
        WsException error = of(WsErrorCode.INVALID_ARGUMENT, null);
        for (ConstraintViolation<?> violation : invalid.getConstraintViolations()) {
            for (Path.Node node : violation.getPropertyPath()) {
                if (node.getKind() == ElementKind.RETURN_VALUE) {
                    return null;
                }
            }
            error.detail(FieldPaths.of("", violation.getPropertyPath().iterator()), violation.getMessage());
        }
        return error;
    }

    /** Returns the error for an HTTP status, or null if a client may know nothing of it. */
    static @Nullable WsException of(int status, HttpHeaders headers, @Nullable String message) {
        WsErrorCode code =
                switch (status) {
                    case 401 -> WsErrorCode.UNAUTHENTICATED;
                    case 403 -> WsErrorCode.PERMISSION_DENIED;
                    case 404, 410 -> WsErrorCode.NOT_FOUND;
                    case 408, 504 -> WsErrorCode.DEADLINE_EXCEEDED;
                    case 409 -> WsErrorCode.ABORTED;
                    case 412, 423, 424, 428 -> WsErrorCode.FAILED_PRECONDITION;
                    case 413, 429 -> WsErrorCode.RESOURCE_EXHAUSTED;
                    case 405, 501 -> WsErrorCode.UNIMPLEMENTED;
                    case 502, 503 -> WsErrorCode.UNAVAILABLE;
                    default -> status / 100 == 4 ? WsErrorCode.INVALID_ARGUMENT : null;
                };
        if (code == null) {
            return null;
        }
        String seconds = requireNonNullElse(headers.getFirst(HttpHeaders.RETRY_AFTER), "");
        return seconds.matches("\\d{1,9}")
                ? of(code, message).retryAfter(Duration.ofSeconds(Long.parseLong(seconds)))
                : of(code, message);
    }

    private static WsException of(WsErrorCode code, @Nullable String message) {
        return new WsException(
                code,
                StringUtils.hasText(message)
                        ? message
                        : StringUtils.capitalize(
                                code.name().toLowerCase(Locale.ROOT).replace('_', ' ')));
    }
}
