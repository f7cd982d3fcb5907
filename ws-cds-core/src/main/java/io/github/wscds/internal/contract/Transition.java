package io.github.wscds.internal.contract;

import org.jspecify.annotations.Nullable;

/**
 * A step between two states.
 *
 * @param fromClient whether clients send its trigger
 * @param anywhere whether it was declared for any state
 */
public record Transition(
        String from,
        String on,
        String to,
        boolean fromClient,
        boolean anywhere,
        @Nullable Formula guard) {

    @Override
    public String toString() {
        return from + " -" + on + "-> " + to + (guard == null ? "" : " if " + guard);
    }
}
