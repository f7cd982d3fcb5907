package io.github.wscds.internal.cluster;

import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.support.Tally;
import java.util.EnumMap;
import java.util.Map;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Counts and logs what does not make it from one node to another. A full buffer is a limit, and is counted as one. */
public final class Losses {

    private static final Log logger = LogFactory.getLog(Losses.class);

    private final Map<Reason, Tally> tallies = new EnumMap<>(Reason.class);

    public Losses() {
        for (Reason reason : Reason.values()) {
            tallies.put(reason, new Tally(logger));
        }
    }

    public void add(Reason reason, long envelopes, String description) {
        requireNonNull(tallies.get(reason)).add(envelopes, () -> description);
    }

    public long count(Reason reason) {
        return requireNonNull(tallies.get(reason)).count();
    }

    /** Why an envelope was lost. */
    public enum Reason {
        /** This node could not send it. */
        UNSENT,
        /** Another node sent it, and a gap in the sequence shows that it never arrived. */
        MISSED,
        /** It arrived, but this node could not use it. */
        SKIPPED
    }
}
