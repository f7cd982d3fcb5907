package io.github.wscds.internal.dispatch.conversation;

import io.github.wscds.WsConnection;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.internal.format.ErrorFrames;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.identity.Security;
import io.github.wscds.internal.support.Listeners;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.spi.WsMessage;
import java.util.Set;
import java.util.UUID;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.log.LogFormatUtils;
import org.springframework.core.log.LogMessage;
import tools.jackson.core.JacksonException;

/** Turns what a handler throws into what its client may know. */
public final class Failures {

    private static final Log logger = LogFactory.getLog(Failures.class);

    /** ws-kit's table. Its other codes leave the connection open. */
    private static final Set<String> POLICY_VIOLATIONS = Set.of(
            "INVALID_ARGUMENT",
            "UNAUTHENTICATED",
            "PERMISSION_DENIED",
            "NOT_FOUND",
            "FAILED_PRECONDITION",
            "RESOURCE_EXHAUSTED",
            "UNIMPLEMENTED");

    private final Security security;
    private final Payloads payloads;
    private final Listeners listeners;
    private final boolean closeOnError;

    public Failures(Security security, Payloads payloads, Listeners listeners, boolean closeOnError) {
        this.security = security;
        this.payloads = payloads;
        this.listeners = listeners;
        this.closeOnError = closeOnError;
    }

    /** Returns the error frame's message. An unexpected failure is logged here, under the id that the client gets. */
    WsMessage describe(Throwable failure, WsConnection connection, String event) {
        // A result that method security guards is refused while it is being written.
        WsErrorCode refusal = security.classify(
                failure instanceof JacksonException ? NestedExceptionUtils.getMostSpecificCause(failure) : failure);
        WsException error =
                refusal != null ? new WsException(refusal, "Access denied") : KnownExceptions.translate(failure);
        if (error != null) {
            logger.debug(LogMessage.of(() -> connection + " is refused: " + LogFormatUtils.formatValue(error, true)));
            try {
                return toMessage(error);
            } catch (JacksonException ex) {
                return describe(ex, connection, event);
            }
        }
        String errorId = UUID.randomUUID().toString();
        logger.error(
                connection + " failed in " + LogFormatUtils.formatValue(event, true) + " with error " + errorId
                        + Remedies.of(failure),
                failure);
        listeners.tell(listener -> listener.onError(connection, event, failure, errorId));
        return toMessage(new WsException(WsErrorCode.INTERNAL, "Internal error " + errorId).detail("errorId", errorId));
    }

    /** Returns how to close after an error, or null to stay open. */
    @Nullable Closing closingFor(WsMessage error) {
        String code = error.data().path("code").asString();
        if (!closeOnError || !(code.equals("INTERNAL") || POLICY_VIOLATIONS.contains(code))) {
            return null;
        }
        return Closing.of(
                code.equals("INTERNAL") ? 1011 : 1008,
                code + ": " + error.data().path("message").asString());
    }

    private WsMessage toMessage(WsException error) {
        return ErrorFrames.write(error, payloads.toTree(error.getDetails()));
    }
}
