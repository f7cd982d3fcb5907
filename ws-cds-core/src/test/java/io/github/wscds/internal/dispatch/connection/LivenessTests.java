package io.github.wscds.internal.dispatch.connection;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.internal.limit.Limits;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class LivenessTests {

    private static final long SECOND = Duration.ofSeconds(1).toNanos();

    private final long start = System.nanoTime();
    private final Liveness liveness = new Liveness(
            new Limits(null, new Limits.Outbound(0, Duration.ofSeconds(10), false), null, null, null, null));

    @Test
    void aClosingLinkHasTimeForAsLongAsItsClientReadsWhateverItsOpeningTook() {
        assertThat(liveness.hasWaitedTooLong(start, false, 0)).isFalse();
        assertThat(liveness.hasWaitedTooLong(start + 100 * SECOND, true, 3000)).isFalse();
        assertThat(liveness.hasWaitedTooLong(start + 108 * SECOND, true, 2000)).isFalse();
        assertThat(liveness.hasWaitedTooLong(start + 116 * SECOND, true, 2000)).isFalse();
        assertThat(liveness.hasWaitedTooLong(start + 119 * SECOND, true, 2000)).isTrue();
    }

    @Test
    void aLinkThatNeverOpensRunsOutWhileItsEventsPileUp() {
        assertThat(liveness.hasWaitedTooLong(start, false, 0)).isFalse();
        assertThat(liveness.hasWaitedTooLong(start + 11 * SECOND, false, 500)).isTrue();
    }
}
