package io.github.wscds.internal.format;

import io.github.wscds.WsException;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.spi.WsMessage;
import org.jspecify.annotations.Nullable;

/** A format at work for one service. Connections that have the same instance share the frames of a broadcast. */
public interface Format {

    String name();

    /**
     * Reads a client's frame.
     *
     * @throws WsException if the frame is not of this format
     */
    WsMessage decode(Frame frame);

    /** Returns the frame, or null if the format has failed, which is logged. */
    @Nullable Frame encode(Message message);
}
