package io.github.wscds.spi;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** An event between a {@link WsFormat} and the engine, in either direction. Its trees must not be changed. */
public final class WsMessage {

    /** The event that answers a call with the handler's result. */
    public static final String RESULT = "wsResult";

    /** The event that reports a failure. Its data has {@code code}, {@code message} and {@code retryable}. */
    public static final String ERROR = "wsError";

    /** The event that reports progress before a call's answer. */
    public static final String PROGRESS = "wsProgress";

    /** The event that ends a replay, or tells of a loss. Its data has {@code recovered}. */
    public static final String RESUMED = "wsResumed";

    /** The event by which a client withdraws the call with its id. */
    public static final String CANCEL = "wsCancel";

    private final String event;
    private final JsonNode data;
    private final JsonNode headers;
    private final JsonNode attributes;
    private final @Nullable JsonNode id;
    private final boolean untyped;
    private final @Nullable String offset;

    private WsMessage(
            String event,
            JsonNode data,
            JsonNode headers,
            JsonNode attributes,
            @Nullable JsonNode id,
            boolean untyped,
            @Nullable String offset) {
        this.offset = offset;
        this.event = event;
        this.data = data;
        this.headers = headers;
        this.attributes = attributes;
        this.id = id;
        this.untyped = untyped;
    }

    /** Creates a message with nothing but a name and data. */
    public static WsMessage of(String event, JsonNode data) {
        return new WsMessage(event, data, MissingNode.getInstance(), MissingNode.getInstance(), null, false, null);
    }

    /** Returns the name of the event. */
    public String event() {
        return event;
    }

    /** Returns the payload, or a missing node. Components that became {@link #attributes()} are not in it. */
    public JsonNode data() {
        return data;
    }

    /** Returns the client's headers, or the {@code ws} section of the emit headers, as an object or a missing node. */
    public JsonNode headers() {
        return headers;
    }

    /**
     * Returns the values that belong to the format's own envelope, as an object or a missing node. On the way out they
     * come from the event's annotations for this format. On the way in they go to the parameters that are annotated
     * with their names.
     */
    public JsonNode attributes() {
        return attributes;
    }

    /** Returns the string or number that pairs a call with its answers, or null if this is no call and no answer. */
    public @Nullable JsonNode id() {
        return id;
    }

    /** Tells whether the format carries all values as text, so that they are converted to the parameters' types. */
    public boolean isUntyped() {
        return untyped;
    }

    /** Returns the place of a broadcast in its service's history, which a format passes on to the client, or null. */
    public @Nullable String offset() {
        return offset;
    }

    /** Returns a copy with an offset. */
    public WsMessage withOffset(@Nullable String offset) {
        return new WsMessage(event, data, headers, attributes, id, untyped, offset);
    }

    /** Returns a copy with other data. */
    public WsMessage withData(JsonNode data) {
        return new WsMessage(event, data, headers, attributes, id, untyped, offset);
    }

    /** Returns a copy with headers. */
    public WsMessage withHeaders(JsonNode headers) {
        return new WsMessage(event, data, headers, attributes, id, untyped, offset);
    }

    /** Returns a copy with attributes. */
    public WsMessage withAttributes(JsonNode attributes) {
        return new WsMessage(event, data, headers, attributes, id, untyped, offset);
    }

    /** Returns a copy with the id of a call. */
    public WsMessage withId(@Nullable JsonNode id) {
        return new WsMessage(event, data, headers, attributes, id, untyped, offset);
    }

    /** Returns a copy that {@linkplain #isUntyped() is untyped}. */
    public WsMessage untyped() {
        return new WsMessage(event, data, headers, attributes, id, true, offset);
    }
}
