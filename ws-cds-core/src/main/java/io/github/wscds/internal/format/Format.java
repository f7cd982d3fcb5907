package io.github.wscds.internal.format;

import io.github.wscds.internal.transport.Frame;

/** A wire format. It is shared by all connections that speak it, and a broadcast is encoded once for them. */
public interface Format {

    /**
     * Reads a client's frame.
     *
     * @throws MalformedFrameException if the frame is not of this format
     */
    Message decode(Frame frame);

    Frame encode(Message message);
}
