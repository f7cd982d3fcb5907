/** What a service promises: the schemas of its messages, its states and its formulas, and their AsyncAPI document. */
@NullMarked
package io.github.wscds.internal.contract;

import org.jspecify.annotations.NullMarked;
