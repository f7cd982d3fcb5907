/** What a connection's frames mean: calls to a service's handlers, or messages for a raw endpoint. */
@NullMarked
package io.github.wscds.internal.dispatch.conversation;

import org.jspecify.annotations.NullMarked;
