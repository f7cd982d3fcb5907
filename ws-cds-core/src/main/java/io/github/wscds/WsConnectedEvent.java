package io.github.wscds;

/**
 * A Spring application event: a client has connected. Listeners run like a handler, after {@code wsConnect} and before
 * the client's first message.
 *
 * @param socket the connection
 */
public record WsConnectedEvent(WsSocket socket) {}
