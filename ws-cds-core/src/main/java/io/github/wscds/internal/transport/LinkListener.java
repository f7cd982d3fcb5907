package io.github.wscds.internal.transport;

/** Hears what happens on a {@link Link}. These methods run on the container's threads, and wait for no handler. */
public interface LinkListener {

    /** The link is ready. This comes first, unless the upgrade fails, in which case only {@link #closed} is called. */
    void opened(Link link);

    /** Something arrived, be it a part of a message or the answer to a ping. */
    void heard();

    /** A whole message arrived. */
    void received(Frame frame);

    /** A message grew past the size limit. Nothing more will be received. */
    void oversized();

    /** The link has ended. This may be called more than once. */
    void closed(Closing closing);
}
