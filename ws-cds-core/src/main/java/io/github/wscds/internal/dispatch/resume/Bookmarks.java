package io.github.wscds.internal.dispatch.resume;

import io.github.wscds.internal.dispatch.connection.Connection;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.recovery.Journal;
import io.github.wscds.internal.recovery.Offset;
import io.github.wscds.spi.WsMessage;
import tools.jackson.databind.node.JsonNodeFactory;

/**
 * Moves a quiet client's offset forward now and then. It would otherwise fall out of the history because of events
 * that were never meant for it, and the client would be told of a loss that it did not have.
 */
public final class Bookmarks {

    /** A client is told once it lags by this part of what the history keeps. */
    private static final int PART = 4;

    private final Connection connection;
    private final Journal journal;
    private Offset told;
    private long toldAt = System.nanoTime();

    public Bookmarks(Connection connection, Journal journal) {
        this.connection = connection;
        this.journal = journal;
        this.told = journal.head();
    }

    /** Is called at a steady pace, on one thread. */
    public void check(long now) {
        Offset head = journal.head();
        if (head.equals(told) || connection.conversation().isReplaying()) {
            toldAt = now;
        } else if (head.sequence() - told.sequence() > journal.retention().count() / PART
                || now - toldAt > journal.retention().age().toNanos() / PART) {
            toldAt = now;
            journal.atHead(offset -> {
                told = offset;
                connection
                        .sender()
                        .sendOwn(Message.of(WsMessage.of(EventNames.OFFSET, JsonNodeFactory.instance.objectNode())
                                .withOffset(offset.toString())));
            });
        }
    }
}
