/**
 * What the engine needs from any way of reaching a client: an {@code Acceptor} admits a request, and a {@code Link} then
 * carries frames. Nothing here knows of events or audiences.
 */
@NullMarked
package io.github.wscds.internal.transport;

import org.jspecify.annotations.NullMarked;
