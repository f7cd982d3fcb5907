/** Who is online, on this node and on the others. */
@NullMarked
package io.github.wscds.internal.presence;

import org.jspecify.annotations.NullMarked;
