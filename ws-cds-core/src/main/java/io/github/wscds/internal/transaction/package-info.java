/** Ties what is emitted to the caller's transaction: in memory until the commit, or in the outbox table. */
@NullMarked
package io.github.wscds.internal.transaction;

import org.jspecify.annotations.NullMarked;
