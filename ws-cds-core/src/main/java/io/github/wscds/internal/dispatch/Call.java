package io.github.wscds.internal.dispatch;

import io.github.wscds.WsCall;
import io.github.wscds.WsHeaders;
import io.github.wscds.internal.format.Binder;
import io.github.wscds.spi.WsMessage;
import java.util.Collections;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** A message while it is being handled. */
record Call(DefaultSocket socket, WsMessage message, Binder headerBinder) implements WsCall {

    @Override
    public String event() {
        return message.event();
    }

    @Override
    public JsonNode data() {
        return message.data();
    }

    @Override
    public WsHeaders headers() {
        @SuppressWarnings("unchecked") // The binder was made for this type.
        Map<String, Object> bound = (Map<String, Object>) headerBinder.bind(message.headers(), "headers");
        Map<String, Object> headers = bound == null ? Map.of() : Collections.unmodifiableMap(bound);
        return () -> headers;
    }
}
