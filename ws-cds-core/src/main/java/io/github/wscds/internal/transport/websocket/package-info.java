/**
 * The plain WebSocket transport. The servlet container does the handshake, the reading and the closing; the classes here
 * give each container its fastest way to write many frames at once without blocking.
 */
@NullMarked
package io.github.wscds.internal.transport.websocket;

import org.jspecify.annotations.NullMarked;
