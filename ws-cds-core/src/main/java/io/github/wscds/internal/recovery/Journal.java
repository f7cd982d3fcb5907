package io.github.wscds.internal.recovery;

import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Delivery;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.support.RecentIds;
import io.github.wscds.spi.WsMessage;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.JsonNodeFactory;

/**
 * This node's copy of one service's history, without gaps. Live delivery happens under its lock, so a replay that
 * reaches the head can turn live in the same step.
 */
public final class Journal {

    private static final int PAGE = 256;

    private final String path;
    private final Retention retention;
    private final Delivery delivery;
    private final NavigableMap<Offset, Entry> entries = new TreeMap<>();
    /** These outlast the entries: the outbox sends an event again even to a Redis that has lost the history. */
    private final RecentIds events = new RecentIds();

    private long bytes;

    /** Everything after this is here. */
    private Offset floor = Offset.NONE;

    private volatile Offset head = Offset.NONE;

    Journal(String path, Retention retention, Delivery delivery) {
        this.path = path;
        this.retention = retention;
        this.delivery = delivery;
    }

    /** Returns the frame that ends a replay, or that tells of a loss. */
    public static WsMessage resumed(boolean recovered, @Nullable Offset offset) {
        return WsMessage.of(
                        WsMessage.RESUMED, JsonNodeFactory.instance.objectNode().put("recovered", recovered))
                .withOffset(offset == null ? null : offset.toString());
    }

    public Offset head() {
        return head;
    }

    /**
     * Adds the next entry.
     *
     * @param live whether to carry it out. What was there before this node started is only kept.
     */
    synchronized void add(Offset offset, Command command, long time, int size, boolean live) {
        skipTo(new Offset(offset.epoch(), offset.sequence() - 1));
        head = offset;
        Command stamped = command;
        if (command.action() instanceof Command.Send send) {
            Message message = send.message();

            if (!events.add(message.uid())) {
                return;
            }
            stamped = new Command(
                    command.address(),
                    command.selector(),
                    new Command.Send(message.withOffset(offset.toString())),
                    command.trace());
        }
        if (command.action() instanceof Command.Send || command.action() instanceof Command.Enter) {
            entries.put(offset, new Entry(offset, stamped, time, size));
            bytes += size;
            trim();
        }
        if (live) {
            delivery.receive(stamped);
        }
    }

    /** Moves the head. Unless it is there already, something is lost, and the clients that are connected are told. */
    synchronized void skipTo(Offset offset) {
        if (!offset.equals(head)) {
            entries.clear();

            bytes = 0;
            floor = offset;
            head = offset;
            delivery.announce(path, Message.of(resumed(false, offset)));
        }
    }

    synchronized void trim() {
        long oldest = System.currentTimeMillis() - retention.age().toMillis();
        while (!entries.isEmpty()
                && (entries.size() > retention.count()
                        || bytes > retention.bytes()
                        || entries.firstEntry().getValue().time() < oldest)) {
            Entry dropped = entries.pollFirstEntry().getValue();

            bytes -= dropped.size();
            floor = dropped.offset();
        }
    }

    /** Tells whether all that came after an offset is here. */
    public synchronized boolean reaches(Offset offset) {
        trim();
        return head.epoch() != 0 && offset.compareTo(floor) >= 0 && offset.compareTo(head) <= 0;
    }

    /**
     * Returns the next events after an offset.
     *
     * @param atEnd runs instead if there are none to be had, before any later event is delivered. It gets the head, and
     *     whether all after the offset was here.
     */
    public synchronized List<Entry> after(Offset offset, BiConsumer<Offset, Boolean> atEnd) {
        boolean whole = reaches(offset);
        List<Entry> page = whole
                ? entries.tailMap(offset, false).values().stream().limit(PAGE).toList()
                : List.of();
        if (page.isEmpty()) {
            atEnd.accept(head, whole);
        }
        return page;
    }

    /** Hands over the head, before any later event is delivered. */
    public synchronized void atHead(Consumer<Offset> task) {
        task.accept(head);
    }

    public Retention retention() {
        return retention;
    }

    /** An event of the history, or a command to enter contexts. */
    public record Entry(Offset offset, Command command, long time, int size) {}
}
