package io.github.wscds.internal.support;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Lists a failure and what has caused it. */
public final class Causes {

    /** Causes may form a ring. */
    private static final int MOST = 20;

    private Causes() {}

    /** Returns the failure itself first. */
    public static List<Throwable> of(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MOST)
                .toList();
    }
}
