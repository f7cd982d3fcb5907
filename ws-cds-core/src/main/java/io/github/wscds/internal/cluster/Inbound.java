package io.github.wscds.internal.cluster;

import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.support.RecentIds;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.springframework.core.log.LogFormatUtils;

/** Receives the envelopes of one service: drops own ones and repeats, counts gaps, and carries out the rest. */
final class Inbound implements Consumer<byte[]> {

    /** Each start of a node is a new sender, so the ones that have been silent longest are forgotten. */
    private static final int REMEMBERED_SENDERS = 4096;

    private final RecentIds relayedIds = new RecentIds();
    private final String path;
    private final Envelopes envelopes;
    private final Consumer<Command> delivery;
    private final Losses losses;
    private final Map<String, Long> lastSequences = new LinkedHashMap<>(16, 0.75f, true);

    Inbound(String path, Envelopes envelopes, Consumer<Command> delivery, Losses losses) {
        this.path = path;
        this.envelopes = envelopes;
        this.delivery = delivery;
        this.losses = losses;
    }

    @Override
    public synchronized void accept(byte[] envelope) {
        try {
            if (!envelopes.isOwn(envelope)) {
                Envelopes.Opened opened = envelopes.open(path, envelope);
                if (isNew(opened)) {
                    delivery.accept(opened.command());
                }
            }
        } catch (RuntimeException ex) {
            String cause = LogFormatUtils.formatValue(ex.getMessage(), 200, true);
            losses.add(Losses.Reason.SKIPPED, 1, "Skipped an envelope for " + path + ": " + cause);
        }
    }

    private boolean isNew(Envelopes.Opened opened) {
        if (opened.sequence() == 0 && opened.command().action() instanceof Command.Send send) {
            return relayedIds.add(send.message().uid());
        }
        long last = lastSequences.getOrDefault(opened.node(), opened.sequence() - 1);
        if (opened.sequence() <= last) {
            return false;
        }
        lastSequences.put(opened.node(), opened.sequence());
        if (lastSequences.size() > REMEMBERED_SENDERS) {
            lastSequences.remove(lastSequences.keySet().iterator().next());
        }
        long missed = opened.sequence() - last - 1;
        if (missed > 0) {
            losses.add(Losses.Reason.MISSED, missed, "Missed " + missed + " envelopes from another node for " + path);
        }
        return true;
    }
}
