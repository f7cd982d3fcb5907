package io.github.wscds.internal.delivery;

import io.github.wscds.Audience;
import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.limit.Limits;
import io.github.wscds.internal.transport.Frame;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Carries out commands on this node. It runs on the caller's thread, which is what keeps a thread's commands in order. */
public final class Delivery {

    private final RecipientIndex index;
    private final Limits.Names limits;
    private final LimitMonitor monitor;

    public Delivery(RecipientIndex index, Limits.Names limits, LimitMonitor monitor) {
        this.index = index;
        this.limits = limits;
        this.monitor = monitor;
    }

    public void execute(Command command) {
        List<Member> members = index.select(command.address(), command.selector());
        if (command.action() instanceof Command.Send send) {
            send(members, send.message());
        } else if (command.action() instanceof Command.Enter enter) {
            members.forEach(member -> enter(member, enter.contexts()));
        } else if (command.action() instanceof Command.Exit exit) {
            members.forEach(member -> member.remove(Audience.Layer.CONTEXT, exit.contexts()));
        } else if (command.action() instanceof Command.Disconnect disconnect) {
            members.forEach(member -> member.recipient().disconnect(disconnect.closing()));
        }
    }

    private static void send(List<Member> members, Message message) {
        IdentityHashMap<Format, Frame> frames = new IdentityHashMap<>(4);
        Function<Format, Frame> encoder = format -> format.encode(message);
        for (Member member : members) {
            Recipient recipient = member.recipient();
            recipient.send(frames.computeIfAbsent(recipient.format(), encoder));
        }
    }

    private void enter(Member member, Set<String> contexts) {
        if (!member.add(Audience.Layer.CONTEXT, contexts, false, limits.contexts())) {
            monitor.exceeded(Limit.CONTEXTS, member.recipient(), "it does not enter the contexts");
        }
    }
}
