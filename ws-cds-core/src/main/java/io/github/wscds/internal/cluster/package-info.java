/**
 * Makes many nodes behave as one. A command is carried out on its own node at once, and goes to the others in a
 * versioned envelope through a {@code WsClusterAdapter}.
 */
@NullMarked
package io.github.wscds.internal.cluster;

import org.jspecify.annotations.NullMarked;
