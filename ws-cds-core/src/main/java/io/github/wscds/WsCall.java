package io.github.wscds;

import tools.jackson.databind.JsonNode;

/** One message from a client while it is being handled; a handler parameter. */
public interface WsCall {

    /** Returns the connection that sent the message. */
    WsSocket socket();

    /** Returns the name of the event. */
    String event();

    /** Returns the data as the client sent it, or a missing node. */
    JsonNode data();

    /** Returns the headers of the message. */
    WsHeaders headers();
}
