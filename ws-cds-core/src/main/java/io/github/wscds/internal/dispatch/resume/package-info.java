/** What a returning client gets from the history before the live events. */
@NullMarked
package io.github.wscds.internal.dispatch.resume;

import org.jspecify.annotations.NullMarked;
