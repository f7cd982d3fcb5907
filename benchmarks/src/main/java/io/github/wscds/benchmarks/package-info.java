/** Measures ws-cds beside its peers, and soaks it in faults. All of it stays on the loopback address. */
@NullMarked
package io.github.wscds.benchmarks;

import org.jspecify.annotations.NullMarked;
