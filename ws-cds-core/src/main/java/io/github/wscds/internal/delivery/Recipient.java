package io.github.wscds.internal.delivery;

import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import java.util.UUID;

/** A connection, as far as delivery cares. No method blocks. */
public interface Recipient {

    UUID id();

    /** Returns the format to encode for. Recipients that return the same instance share their frames. */
    Format format();

    void send(Frame frame);

    void disconnect(Closing closing);
}
