package io.github.wscds.autoconfigure;

import io.github.wscds.internal.cluster.redis.RedisAdapter;
import io.github.wscds.internal.recovery.RedisStore;
import org.jspecify.annotations.Nullable;

/** The adapter's and the streams' connections as one, for the health indicator and the meters. */
record RedisStatus(RedisAdapter adapter, RedisStore streams) {

    /** Returns why a connection is down, or null if all are up. */
    @Nullable String problem() {
        String problem = adapter.problem();
        return problem != null || streams.isConnected() ? problem : "The streams are not connected";
    }

    int waiting() {
        return adapter.waiting() + streams.waiting();
    }
}
