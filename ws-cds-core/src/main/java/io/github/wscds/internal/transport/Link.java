package io.github.wscds.internal.transport;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The way to one client. No method blocks. */
public interface Link {

    /**
     * Writes frames in order, with as few system calls as the container allows. The caller starts no other write, and
     * does not call {@link #close}, before this one is done.
     *
     * @param done told once whether all was written, on any thread; perhaps never if the link closes meanwhile
     */
    void write(List<Frame> frames, Completion done);

    /** The application has accepted the connection. A link that has not told its client so yet does it now. */
    default void accepted() {}

    /** Stops reading, so that TCP holds the client back. This is only called from {@link LinkListener#received}. */
    void pause();

    /** Reads again after a {@link #pause}. */
    void resume();

    /** Tells the client why the connection ends, and ends it. */
    void close(Closing closing);

    /** Ends the connection without waiting for a write. */
    void abort();

    /** Returns the container's own object for this connection, or null if it has none. */
    @Nullable Object nativeSession();

    /** The end of a write. */
    @FunctionalInterface
    interface Completion {

        void completed(boolean written);
    }
}
