/** What many packages use: threads, digests, counters, observations, and the application's listeners. */
@NullMarked
package io.github.wscds.internal.support;

import org.jspecify.annotations.NullMarked;
