package io.github.wscds;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The headers that a client sent with a message; a handler parameter. They never steer an audience by themselves.
 *
 * <p>ws-cds implements this interface, and may add methods to it. Mock it, but do not implement it.
 */
public interface WsHeaders {

    /** Returns a header as a string, number, boolean, list or map, or null if the client did not send it. */
    default @Nullable Object get(String name) {
        return asMap().get(name);
    }

    /** Returns all headers, read-only. */
    Map<String, Object> asMap();
}
