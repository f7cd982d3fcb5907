package io.github.wscds.spi;

import io.github.wscds.WsException;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * A wire format, in text or binary frames. A bean of this type can be named in {@code @WsService(format)}; with the name
 * of a built-in format, it replaces that. One instance serves all connections at once, and must not block.
 */
public interface WsFormat {

    /** Returns the name by which services, events, attributes and headers refer to this format. */
    String name();

    /** Returns the WebSocket subprotocol by which a client asks any service for this format, or null. */
    default @Nullable String subprotocol() {
        return null;
    }

    /**
     * Reads a client's frame.
     *
     * @throws WsException to tell the client what is wrong with it
     */
    WsMessage decode(WsFrame frame, Service service);

    /**
     * Writes an event, or an answer such as {@link WsMessage#ERROR}. This is called once for all recipients of a
     * broadcast on a node. If it throws, that is logged and they get nothing.
     */
    WsFrame encode(WsMessage message, Service service);

    /** What a format may know about the service that it works for. The engine implements this. */
    interface Service {

        /** Returns the absolute path. */
        String path();

        /** Returns the simple name of the service's class. */
        String name();

        /** Tells whether clients can send this event. */
        boolean handles(String event);

        /** Returns the event whose handler is annotated with this value for an attribute of this format, or null. */
        @Nullable String claimedBy(String attribute, String value);

        /** Returns the names of the fields that an event's handler reads. */
        Set<String> fields(String event);

        /**
         * Parses JSON within the nesting limit.
         *
         * @throws WsException if it is not JSON
         */
        JsonNode readJson(byte[] json);

        /** Writes compact JSON in UTF-8. */
        byte[] writeJson(JsonNode tree);
    }
}
