package io.github.wscds.internal.dispatch.conversation;

import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.internal.handler.FieldPaths;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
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
        if (failure instanceof ErrorResponse response) {
            return of(response.getStatusCode().value(), response.getBody().getDetail());
        }
        if (failure instanceof ConstraintViolationException invalid && invalid.getConstraintViolations() != null) {
            return of(invalid);
        }
        ResponseStatus status = AnnotatedElementUtils.findMergedAnnotation(failure.getClass(), ResponseStatus.class);
        if (status != null) {
            return of(status.code().value(), status.reason());
        }
        for (Class<?> type = failure.getClass(); type != null; type = type.getSuperclass()) {
            WsErrorCode code = BY_CLASS_NAME.get(type.getName());
            if (code != null) {
                return of(code, null);
            }
        }
        return null;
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
    static @Nullable WsException of(int status, @Nullable String message) {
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
        return code == null ? null : of(code, message);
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
