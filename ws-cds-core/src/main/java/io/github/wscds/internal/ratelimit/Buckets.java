package io.github.wscds.internal.ratelimit;

import io.github.bucket4j.Bandwidth;
import io.github.bucket4j.ConsumptionProbe;
import java.util.List;

/** Where token buckets are kept. */
public interface Buckets {

    /** Takes tokens from the bucket with a key, which starts full. This may block for a moment. */
    ConsumptionProbe take(List<String> key, Bandwidth bandwidth, long cost);

    /** Is told at startup that there is a limit, so that an application without one pays nothing. */
    default void prepare() {}
}
