/** A scripted WebSocket server, for work on clients without their backend. */
@NullMarked
package io.github.wscds.test.mock;

import org.jspecify.annotations.NullMarked;
