/** A chat that shows ws-cds at work: rooms, direct messages and notices, for users of two tenants. */
@NullMarked
package io.github.wscds.sample;

import org.jspecify.annotations.NullMarked;
