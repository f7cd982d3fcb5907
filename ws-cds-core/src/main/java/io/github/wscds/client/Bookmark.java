package io.github.wscds.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.github.wscds.spi.WsMessage;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.stream.Collectors;
import org.springframework.web.util.UriUtils;

/** Where a client stands in its service's history. */
final class Bookmark {

    /** Servers refuse a long request line, and the client would never get back in. */
    private static final int MAX_QUERY = 4000;

    private static final int KEPT_CONNECTIONS = 4;

    private final Deque<String> connections = new ArrayDeque<>();
    private String offset = "";

    synchronized void note(WsMessage message) {
        offset = requireNonNullElse(message.offset(), offset);
        if (message.event().equals(WsMessage.RESUMED)
                && message.headers().path("connection").isString()) {
            connections.addFirst(message.headers().get("connection").stringValue());
            if (connections.size() > KEPT_CONNECTIONS) {
                connections.removeLast();
            }
        }
    }

    /** Returns the query of the next handshake. With too many contexts it gives up the offset, and is told of a loss. */
    synchronized String query(Collection<String> contexts) {
        String query = "resume=" + UriUtils.encode(offset, UTF_8) + parameters("context", contexts)
                + parameters("previous", connections);
        return offset.isEmpty() || query.length() > MAX_QUERY ? "resume=" : query;
    }

    private static String parameters(String name, Collection<String> values) {
        return values.stream()
                .map(value -> "&" + name + "=" + UriUtils.encode(value, UTF_8))
                .collect(Collectors.joining());
    }
}
