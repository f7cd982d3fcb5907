/**
 * The way in. A transport's client passes {@code admission} to a {@code service}, and becomes a {@code connection} that
 * holds a {@code conversation}. This package puts those together for each transport.
 */
@NullMarked
package io.github.wscds.internal.dispatch;

import org.jspecify.annotations.NullMarked;
