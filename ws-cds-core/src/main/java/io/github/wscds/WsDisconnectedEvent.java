package io.github.wscds;

/**
 * A Spring application event: a connection has ended. Listeners run like a handler, after {@code wsDisconnect}.
 *
 * @param socket the connection, which still tells the contexts that it was in
 * @param code the close code of whichever side closed first, or 1006 if the connection broke
 * @param reason the close reason, or the code as text if there was none
 */
public record WsDisconnectedEvent(WsSocket socket, int code, String reason) {}
