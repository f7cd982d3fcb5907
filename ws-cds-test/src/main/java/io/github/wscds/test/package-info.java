/** Tests services as their clients see them. Start with {@link io.github.wscds.test.AutoConfigureWsTester}. */
@NullMarked
package io.github.wscds.test;

import org.jspecify.annotations.NullMarked;
