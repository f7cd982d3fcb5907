/**
 * Finds the recipients of a command in indexes, encodes its message once per format, and queues the frame for each.
 * Nothing here knows of containers or of other nodes.
 */
@NullMarked
package io.github.wscds.internal.delivery;

import org.jspecify.annotations.NullMarked;
