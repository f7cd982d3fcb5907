/** The limits that protect a node from its clients: their values, and the log line and count for each breach. */
@NullMarked
package io.github.wscds.internal.limit;

import org.jspecify.annotations.NullMarked;
