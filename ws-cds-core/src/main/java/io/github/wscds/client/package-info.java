/** A Java client for ws-cds and CAP services, over plain WebSocket or Socket.IO. Start at {@code WsClient.builder}. */
@NullMarked
package io.github.wscds.client;

import org.jspecify.annotations.NullMarked;
