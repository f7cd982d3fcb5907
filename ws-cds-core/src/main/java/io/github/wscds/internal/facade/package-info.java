/** The way out: turns what an application emits into commands, with the tenant and the audience decided. */
@NullMarked
package io.github.wscds.internal.facade;

import org.jspecify.annotations.NullMarked;
