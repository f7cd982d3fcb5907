package io.github.wscds.internal.dispatch.connection;

import io.github.wscds.WsConnection;
import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import org.jspecify.annotations.Nullable;

/** What the frames of a connection mean: the events of a service, or the messages of a raw endpoint. No method throws. */
public interface Conversation {

    /** Returns the connection as the application sees it. */
    WsConnection view();

    /** Runs first in the inbox. */
    void connected();

    /**
     * Looks at a frame on the thread that read it, which must not block.
     *
     * @return what is left to do in the inbox, or null
     */
    @Nullable Runnable arrived(Frame frame);

    /** The connection has begun to close. This must not block. */
    default void closing() {}

    /** Runs a task once nothing is under way outside the inbox. */
    default void whenIdle(Runnable task) {
        task.run();
    }

    default boolean hasContract() {
        return false;
    }

    /** Tells whether its contract lets an event go to the client. */
    default boolean allows(Message message) {
        return true;
    }

    /** Tells whether the client is still being sent what it missed. */
    default boolean isReplaying() {
        return false;
    }

    /** Tells whether a frame may be dropped for a slow client. With recovery it may not, as the offsets would hide that. */
    default boolean toleratesDrops() {
        return true;
    }

    /** Looks at its own clocks, while the connection is open. */
    default void check(long now) {}

    default int openCalls() {
        return 0;
    }

    /** Runs last in the inbox. */
    void disconnected(Closing closing);

    /** Returns the format for an event, which may prefer one. */
    Format format(@Nullable String preferred);
}
