/** Calls one handler method: supplies its arguments, binds and validates the client's data, and invokes the bean. */
@NullMarked
package io.github.wscds.internal.handler;

import org.jspecify.annotations.NullMarked;
