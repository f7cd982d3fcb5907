package io.github.wscds.internal.delivery;

import io.github.wscds.Audience;
import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.limit.Limits;
import io.github.wscds.internal.support.Telemetry;
import io.github.wscds.internal.transport.Frame;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.springframework.util.Assert;

/** Carries out commands on this node. It runs on the caller's thread, which is what keeps a thread's commands in order. */
public final class Delivery {

    private final RecipientIndex index;
    private final Limits.Names limits;
    private final LimitMonitor monitor;

    private final Telemetry telemetry;

    public Delivery(RecipientIndex index, Limits.Names limits, LimitMonitor monitor, Telemetry telemetry) {
        this.telemetry = telemetry;
        this.index = index;
        this.limits = limits;
        this.monitor = monitor;
    }

    /** Carries out a command that has come by way of the cluster. */
    public void receive(Command command) {
        telemetry.deliver(command.address().path(), command.trace(), () -> execute(command));
    }

    /** Sends a notice of the engine to all connections of a service, whatever their tenant. */
    public void announce(String path, Message notice) {
        send(index.all(path), notice);
    }

    public void execute(Command command) {
        List<Member> members = index.select(command.address(), command.selector());
        if (command.action() instanceof Command.Send send) {
            Telemetry.Counts counts = telemetry.of(command.address().path());
            counts.broadcasts().increment();
            counts.recipients().add(members.size());
            send(members, send.message());
        } else if (command.action() instanceof Command.Enter enter) {
            checkNames(enter.contexts());
            members.forEach(member -> enter(member, enter.contexts()));
        } else if (command.action() instanceof Command.Exit exit) {
            members.forEach(member -> member.remove(Audience.Layer.CONTEXT, exit.contexts()));
        } else if (command.action() instanceof Command.Disconnect disconnect) {
            members.forEach(member -> member.recipient().disconnect(disconnect.closing()));
        }
    }

    /** The loop allocates nothing, and looks a frame up only when the format differs from the last recipient's. */
    private static void send(List<Member> members, Message message) {
        IdentityHashMap<Format, Optional<Frame>> frames = new IdentityHashMap<>(4);
        Function<Format, Optional<Frame>> encoder = format -> Optional.ofNullable(format.encode(message));
        String channel = message.sideEffectChannel();
        Format last = null;
        Frame frame = null;
        for (Member member : members) {
            Recipient recipient = member.recipient();
            if (recipient.takes(message, channel)) {
                Format format = recipient.format(message.format());
                if (format != last) {
                    last = format;
                    frame = frames.computeIfAbsent(format, encoder).orElse(null);
                }
                if (frame != null) {
                    recipient.send(frame);
                }
            }
        }
    }

    /** Throws now for what {@link #execute} would refuse. */
    public void check(Command.Action action) {
        if (action instanceof Command.Enter enter) {
            checkNames(enter.contexts());
        }
    }

    private void checkNames(Set<String> contexts) {
        Assert.isTrue(!contexts.contains(""), "A context must not be empty");
        if (contexts.stream().anyMatch(context -> context.length() > limits.length())) {
            monitor.exceeded(Limit.NAME_LENGTH, "The application", "nobody enters the contexts");
            throw new IllegalArgumentException("A context is longer than " + Limit.NAME_LENGTH.property());
        }
    }

    private void enter(Member member, Set<String> contexts) {
        if (!member.add(Audience.Layer.CONTEXT, contexts, false, limits.contexts())) {
            member.recipient().exceeded(Limit.CONTEXTS, "it does not enter the contexts");
        }
    }
}
