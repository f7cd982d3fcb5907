/** The recent history of services, in one order for all nodes, from which a returning client gets what it missed. */
@NullMarked
package io.github.wscds.internal.recovery;

import org.jspecify.annotations.NullMarked;
