package io.github.wscds.internal.delivery;

import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A connection, as far as delivery cares. No method blocks. */
public interface Recipient {

    UUID id();

    /**
     * Returns the format to encode for. Recipients that return the same instance share their frames.
     *
     * @param preferred the name of the format that the event prefers, or null
     */
    Format format(@Nullable String preferred);

    /**
     * Tells whether an event is to be sent to it.
     *
     * @param channel the channel if the event is a Fiori side effect, or else null
     */
    boolean takes(Message message, @Nullable String channel);

    void send(Frame frame);

    void disconnect(Closing closing);

    /** Reports that it has reached a limit. */
    void exceeded(Limit limit, String consequence);
}
