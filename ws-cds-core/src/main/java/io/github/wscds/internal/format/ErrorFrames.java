package io.github.wscds.internal.format;

import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.spi.WsMessage;
import java.time.Duration;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The data of {@code wsError}, in both directions. */
public final class ErrorFrames {

    private ErrorFrames() {}

    /** Writes an error, whose details are given as a tree. */
    public static WsMessage write(WsException error, JsonNode details) {
        ObjectNode data = JsonNodeFactory.instance
                .objectNode()
                .put("code", error.getCode())
                .put("message", error.getMessage());
        if (!details.isEmpty()) {
            data.set("details", details);
        }
        data.put("retryable", error.isRetryable());
        if (error.getRetryAfter() != null) {
            data.put("retryAfterMs", error.getRetryAfter().toMillis());
        }
        return WsMessage.of(WsMessage.ERROR, data);
    }

    public static WsException read(JsonNode data, Payloads payloads) {
        WsException error = new WsException(
                data.path("code").asString(WsErrorCode.INTERNAL.name()),
                data.path("message").asString(""));
        payloads.toHeaders(data.path("details")).asMap().forEach(error::detail);
        long retryAfter = data.path("retryAfterMs").asLong(-1);
        return retryAfter >= 0
                ? error.retryAfter(Duration.ofMillis(retryAfter))
                : error.retryable(data.path("retryable").asBoolean(false));
    }
}
