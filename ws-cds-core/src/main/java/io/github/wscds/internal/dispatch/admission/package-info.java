/** The handshake: who a client is, whether it may connect, and whether there is room. */
@NullMarked
package io.github.wscds.internal.dispatch.admission;

import org.jspecify.annotations.NullMarked;
