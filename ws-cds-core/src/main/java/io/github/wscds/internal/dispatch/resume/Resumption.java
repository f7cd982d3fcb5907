package io.github.wscds.internal.dispatch.resume;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.wscds.Audience;
import io.github.wscds.WsHandshake;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.dispatch.connection.Connection;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.recovery.History;
import io.github.wscds.internal.recovery.Journal;
import io.github.wscds.internal.recovery.Offset;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/**
 * What a returning client gets before the live events. While it replays, live events are withheld, since the journal
 * has them too. A loss is told before any event that follows it. It sends only when the queue has room, so a long replay is paced by the client.
 */
public final class Resumption {

    private final Connection connection;
    private final History history;
    private final @Nullable Journal journal;
    private final Request request;
    private final Offset headAtConnect;

    /** The last offset that the client has had. */
    private final Offset reached;

    private final long connectedAt = System.nanoTime();
    private Offset cursor = Offset.NONE;
    private boolean recoverable;
    /** Whether the client has had its {@code wsResumed}. */
    private boolean told;

    private volatile boolean replaying = true;

    /** Whether the client is ahead of a node that is cut off. What the node is yet to read, the client may have had. */
    private volatile boolean awaitingNode;

    public Resumption(Connection connection, History history, Request request) {
        this.connection = connection;
        this.history = history;
        this.journal = history.journal(connection.path());
        this.request = request;
        this.headAtConnect = journal == null ? Offset.NONE : journal.head();
        this.reached = requireNonNullElse(Offset.parse(request.offset()), Offset.NONE);
    }

    /**
     * Returns the contexts to enter. First this node catches up, since the offset may come from one that is ahead, and an
     * exit that the client has long had must not undo the entering.
     */
    public List<String> begin() {
        if (journal != null && !reached.equals(Offset.NONE)) {
            history.store().catchUp();
            recoverable = request.complete() && journal.reaches(reached);
        }
        return request.contexts();
    }

    public boolean isReplaying() {
        return replaying;
    }

    /** Decides whether nothing was lost. */
    public boolean decide(boolean inAllContexts) {
        if (journal == null) {
            return false;
        }
        if (recoverable && inAllContexts && journal.reaches(reached)) {
            cursor = reached;
            return true;
        }
        awaitingNode = isAhead() && !history.store().hasCaughtUpSince(connectedAt);
        cursor = awaitingNode ? reached : startOfLive(journal);
        if (awaitingNode || journal.reaches(cursor)) {
            tell(false, cursor);
        }
        return false;
    }

    /** Is called at a steady pace, on one thread. */
    public void check() {
        if (awaitingNode && history.store().hasCaughtUpSince(connectedAt)) {
            cursor = startOfLive(requireNonNull(journal));
            awaitingNode = false;
            replayLater();
        }
    }

    private boolean isAhead() {
        return reached.compareTo(headAtConnect) > 0;
    }

    /** Returns where a client that is not recovered goes on. An offset of another history is ignored. */
    private Offset startOfLive(Journal known) {
        return isAhead() && reached.epoch() == known.head().epoch() ? reached : headAtConnect;
    }

    public void replay() {
        if (journal == null) {
            finish(null, false);
            return;
        }
        while (replaying && !awaitingNode && connection.isOpen()) {
            for (Journal.Entry entry : journal.after(cursor, this::finish)) {
                if (!connection.queue().hasRoom()) {
                    connection.queue().whenRoom(this::replayLater);
                    return;
                }
                cursor = entry.offset();
                if (isMeantForIt(entry)) {
                    take(entry);
                }
            }
        }
    }

    private void replayLater() {
        connection.node().threads().handlers().execute(this::replay);
    }

    /** A command to enter is not repeated, as an old offset would then lead back into a context. */
    private void take(Journal.Entry entry) {
        if (entry.command().action() instanceof Command.Send send) {
            connection.sender().sendOwn(send.message());
        } else if (entry.command().action() instanceof Command.Enter enter
                && !connection.member().values(Audience.Layer.CONTEXT).containsAll(enter.contexts())) {
            tell(false, entry.offset());
        }
    }

    private boolean isMeantForIt(Journal.Entry entry) {
        UUID sender = entry.command().selector().sender();
        return connection.member().isSelectedBy(entry.command())
                && (sender == null
                        || !(sender.equals(connection.id())
                                || request.previous().contains(sender.toString())));
    }

    private void finish(@Nullable Offset head, boolean whole) {
        if (!told || !whole) {
            tell(whole, head);
        }
        replaying = false;
    }

    private void tell(boolean recovered, @Nullable Offset offset) {
        told = true;
        JsonNode headers = JsonNodeFactory.instance
                .objectNode()
                .put("connection", connection.id().toString());
        connection
                .sender()
                .sendOwn(Message.of(Journal.resumed(recovered, offset).withHeaders(headers)));
    }

    /**
     * What a client asks for.
     *
     * @param previous the ids of its earlier connections, whose broadcasts to the others it is spared
     * @param complete false if its contexts are unknown. Its offset then only keeps it from getting events again.
     */
    public record Request(String offset, List<String> contexts, List<String> previous, boolean complete) {

        /** Returns null if the client asks for nothing, or for no more than a first offset of a service that has none. */
        public static @Nullable Request of(WsHandshake handshake, boolean kept) {
            String offset = handshake.query().getFirst("resume");
            return offset == null || (offset.isEmpty() && !kept)
                    ? null
                    : new Request(
                            offset,
                            handshake.query().getOrDefault("context", List.of()),
                            handshake.query().getOrDefault("previous", List.of()),
                            true);
        }
    }
}
