/** Interfaces that extend ws-cds. The built-in implementations use the same ones. */
@NullMarked
package io.github.wscds.spi;

import org.jspecify.annotations.NullMarked;
