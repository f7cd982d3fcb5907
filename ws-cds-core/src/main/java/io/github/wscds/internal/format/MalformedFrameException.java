package io.github.wscds.internal.format;

import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.internal.limit.Limit;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A frame could not be read. The message is meant for the client. */
public final class MalformedFrameException extends WsException {

    private static final long serialVersionUID = 1L;

    private final transient @Nullable JsonNode id;
    private final @Nullable Limit limit;

    public MalformedFrameException(String message, @Nullable JsonNode id, @Nullable Limit limit) {
        super(WsErrorCode.INVALID_ARGUMENT, message);
        this.id = id;
        this.limit = limit;
    }

    /** Returns the call's id if it could still be read, so that the caller gets its answer. */
    public @Nullable JsonNode id() {
        return id;
    }

    /** Returns the limit that the frame exceeds, if that is what is wrong with it. */
    public @Nullable Limit limit() {
        return limit;
    }

    /** Reads the id of a call from a field, which may be absent. */
    static @Nullable JsonNode requireId(JsonNode holder, String field) {
        JsonNode id = holder.hasNonNull(field) ? holder.get(field) : null;
        if (id != null && !id.isString() && !id.isIntegralNumber()) {
            throw new MalformedFrameException("'" + field + "' must be a string or a whole number", null, null);
        }
        return id;
    }
}
