/**
 * The way in, and the life of a connection: admits a client, queues its messages, and runs each through its handler
 * with the client's identity in place.
 */
@NullMarked
package io.github.wscds.internal.dispatch;

import org.jspecify.annotations.NullMarked;
