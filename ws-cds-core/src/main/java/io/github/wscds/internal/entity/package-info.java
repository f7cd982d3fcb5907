/** Exposes JPA entities as calls: which attributes clients see, which rows, and who hears of a change. */
@NullMarked
package io.github.wscds.internal.entity;

import org.jspecify.annotations.NullMarked;
