package io.github.wscds.internal.identity;

import io.github.wscds.WsCall;
import jakarta.servlet.http.HttpServletRequest;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps those values of a handshake request that some handler will ask for, since the container recycles the request. */
public final class KeptValues {

    private final Map<String, Function<HttpServletRequest, @Nullable Object>> readers = new ConcurrentHashMap<>();

    /** Asks for a value at startup, and returns what finds it for a call. */
    public Function<WsCall, @Nullable Object> keep(String key, Function<HttpServletRequest, @Nullable Object> reader) {
        readers.put(key, reader);
        return call -> ((Holder) call.socket().handshake()).kept().get(key);
    }

    public Map<String, Object> read(HttpServletRequest request) {
        Map<String, Object> values = new HashMap<>();
        readers.forEach((key, reader) -> values.compute(key, (same, none) -> reader.apply(request)));
        return Map.copyOf(values);
    }

    /** A handshake with the values that were kept. */
    public interface Holder {

        Map<String, Object> kept();
    }
}
