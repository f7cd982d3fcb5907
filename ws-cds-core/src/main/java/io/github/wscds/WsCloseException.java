package io.github.wscds;

/**
 * Closes the connection of the handler that throws it. From {@code wsConnect} it refuses the client, which then gets no
 * broadcast, and whose end is not reported to {@code wsDisconnect} or to listeners.
 */
public class WsCloseException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private final int code;

    /**
     * Creates the exception.
     *
     * @param code a close code that may be sent, such as 1008 or 4000 to 4999. Any other is replaced by 1011.
     * @param reason text for the client, cut to the protocol's 123 bytes
     */
    public WsCloseException(int code, String reason) {
        super(reason);
        this.code = code;
    }

    /** Returns the close code. */
    public int getCode() {
        return code;
    }
}
