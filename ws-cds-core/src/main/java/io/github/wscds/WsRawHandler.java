package io.github.wscds;

/**
 * The callbacks of a {@code @WsRawEndpoint}. Those of one connection run one at a time and in order, with its security
 * context, tenant and locale set. They may block. A {@link WsCloseException} closes the connection. Any other
 * exception is logged and passed to {@link #onError}, and the connection stays open.
 */
public interface WsRawHandler {

    /** A client has connected. */
    default void onConnect(WsRawSocket socket) throws Exception {}

    /** A text message has arrived. */
    default void onText(WsRawSocket socket, String text) throws Exception {}

    /** A binary message has arrived. */
    default void onBinary(WsRawSocket socket, byte[] bytes) throws Exception {}

    /** A message has arrived from a client that speaks PCP. The default passes its body to one of the methods above. */
    default void onPcp(WsRawSocket socket, PcpFrame frame) throws Exception {
        if (frame.isBinary()) {
            onBinary(socket, frame.bodyBytes());
        } else {
            onText(socket, frame.body());
        }
    }

    /** The connection has ended, with 1006 if it broke. */
    default void onClose(WsRawSocket socket, int code, String reason) throws Exception {}

    /** Another callback has failed, or a PCP frame was malformed. An exception from here is only logged. */
    default void onError(WsRawSocket socket, Throwable failure) throws Exception {}
}
