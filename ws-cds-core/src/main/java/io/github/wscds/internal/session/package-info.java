/**
 * Closes connections when the HTTP session or the login that opened them ends. What a node sees happen, it tells all nodes
 * at once. For the rest, each node looks at the sessions of its own connections now and then.
 */
@NullMarked
package io.github.wscds.internal.session;

import org.jspecify.annotations.NullMarked;
