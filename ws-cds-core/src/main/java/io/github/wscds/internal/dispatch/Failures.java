package io.github.wscds.internal.dispatch;

import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.identity.Security;
import io.github.wscds.spi.WsMessage;
import java.util.UUID;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.log.LogFormatUtils;
import org.springframework.core.log.LogMessage;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Turns what a handler throws into what its client may know. */
public final class Failures {

    private static final Log logger = LogFactory.getLog(Failures.class);

    private final Security security;
    private final Payloads payloads;

    public Failures(Security security, Payloads payloads) {
        this.security = security;
        this.payloads = payloads;
    }

    /** Returns the error frame's message. An unexpected failure is logged here, under the id that the client gets. */
    WsMessage describe(Throwable failure, Connection connection, String event) {
        WsException error = expected(failure);
        if (error != null) {
            logger.debug(LogMessage.of(() -> connection + " is refused: " + LogFormatUtils.formatValue(failure, true)));
            try {
                return toMessage(error);
            } catch (JacksonException ex) {
                return describe(ex, connection, event);
            }
        }
        String errorId = UUID.randomUUID().toString();
        logger.error(
                connection + " failed in " + LogFormatUtils.formatValue(event, true) + " with error " + errorId,
                failure);
        return toMessage(new WsException(WsErrorCode.INTERNAL, "Internal error " + errorId).detail("errorId", errorId));
    }

    private @Nullable WsException expected(Throwable failure) {
        if (failure instanceof WsException error) {
            return error;
        }
        WsErrorCode refusal = security.classify(failure);
        return refusal == null ? null : new WsException(refusal, "Access denied");
    }

    private WsMessage toMessage(WsException error) {
        ObjectNode data = JsonNodeFactory.instance
                .objectNode()
                .put("code", error.getCode())
                .put("message", error.getMessage());
        if (!error.getDetails().isEmpty()) {
            data.set("details", payloads.toTree(error.getDetails()));
        }
        data.put("retryable", error.isRetryable());
        if (error.getRetryAfter() != null) {
            data.put("retryAfterMs", error.getRetryAfter().toMillis());
        }
        return WsMessage.of(WsMessage.ERROR, data);
    }
}
