/** The formats as a client sees them, for the Java client and the tester. */
@NullMarked
package io.github.wscds.internal.client;

import org.jspecify.annotations.NullMarked;
