package io.github.wscds;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * One message from a client while it is being handled; a handler parameter. It may be kept, and used from any thread,
 * until an asynchronous result is complete.
 *
 * <p>ws-cds implements this interface, and may add methods to it. Mock it, but do not implement it.
 */
public interface WsCall {

    /** Returns the connection that sent the message. */
    WsSocket socket();

    /** Returns the name of the event. */
    String event();

    /** Returns the client's data, or a missing node. A parameter's field is also there under the parameter's own name. */
    JsonNode data();

    /** Returns the headers of the message. */
    WsHeaders headers();

    /** Returns when the message arrived, by the server's clock. */
    Instant receivedAt();

    /**
     * Returns when the call is answered with {@code DEADLINE_EXCEEDED} if it has not ended. The header {@code timeoutMs}
     * can shorten that. A message without an id is held to it only if its handler is asynchronous or concurrent.
     */
    Instant deadline();

    /** Sends a {@code wsProgress} frame. This does nothing if the message had no id, or the call has ended. */
    void progress(@Nullable Object data);

    /** Tells whether the client has cancelled or left, or the deadline has passed. No thread is interrupted for that. */
    boolean isCancelled();

    /** Runs a listener once the call {@linkplain #isCancelled() is cancelled}, which may be at once. */
    void onCancel(Runnable listener);
}
