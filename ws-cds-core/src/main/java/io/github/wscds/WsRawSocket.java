package io.github.wscds;

import java.util.Map;

/**
 * A connection to a {@code @WsRawEndpoint}. Sending never waits for the client, and is ignored after the close.
 *
 * <p>ws-cds implements this interface, and may add methods to it. Mock it, but do not implement it.
 */
public interface WsRawSocket extends WsConnection {

    /** Returns the decoded variables of the endpoint's path. */
    Map<String, String> pathVariables();

    /** Tells whether the client asked for PCP. If so, all messages in both directions are PCP frames. */
    boolean isPcp();

    /** Sends text, which for PCP is the body of a frame. */
    void send(String text);

    /** Sends a copy of the bytes, which for PCP are the body of a frame. */
    void send(byte[] bytes);

    /** Sends a PCP frame. UI5 reads it even if it did not ask for PCP. */
    void send(PcpFrame frame);

    /** Returns how many bytes wait to be written, so that a producer can hold back. */
    long unsentBytes();

    /** Ends the connection at once, without what waits and without a close frame. The client sees 1006. */
    void terminate();
}
