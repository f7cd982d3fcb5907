/** Socket.IO 5 on an Engine.IO session. Each namespace that a client joins is a {@code Link} of its own to the engine. */
@NullMarked
package io.github.wscds.internal.transport.socketio;

import org.jspecify.annotations.NullMarked;
