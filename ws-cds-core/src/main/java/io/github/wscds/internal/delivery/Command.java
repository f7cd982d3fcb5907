package io.github.wscds.internal.delivery;

import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.transport.Closing;
import java.util.Map;
import java.util.Set;

/**
 * Something to do to the connections of an audience. It is a value, so any node can carry it out.
 *
 * @param trace the headers by which a trace goes on at another node
 */
public record Command(Address address, Selector selector, Action action, Map<String, String> trace) {

    public Command(Address address, Selector selector, Action action) {
        this(address, selector, action, Map.of());
    }

    /** What is done to each connection. */
    public sealed interface Action {}

    /** Sends an event. */
    public record Send(Message message) implements Action {}

    /** Enters contexts. */
    public record Enter(Set<String> contexts) implements Action {}

    /** Leaves contexts. */
    public record Exit(Set<String> contexts) implements Action {}

    /** Closes the connection. */
    public record Disconnect(Closing closing) implements Action {}
}
