/**
 * Engine.IO 4: one session over HTTP long polling, over WebSocket, or first one and then the other. To the layer above,
 * a session is a {@code Link} whose text frames keep their packet type {@code 4}, so that a broadcast is not copied for
 * each recipient.
 */
@NullMarked
package io.github.wscds.internal.transport.engineio;

import org.jspecify.annotations.NullMarked;
