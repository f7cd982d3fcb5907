package io.github.wscds.internal.limit;

import java.time.Duration;

/** The configured value of each {@link Limit}. Sizes are in bytes. */
public record Limits(Inbound inbound, Outbound outbound, Names names, Timing timing, Calls calls, Caps caps) {

    /** How fast a connection may send, how many calls it may have open, and for how long. */
    public record Calls(long messageBurst, long messageRate, int open, Duration timeout) {}

    /** How many connections the node takes, in all and of one user. Zero means any number. */
    public record Caps(int node, int user) {}

    /** What a connection may send. */
    public record Inbound(long messageSize, int jsonDepth, int waitingMessages, long waitingBytes) {}

    /** How far a connection may fall behind, and whether it then loses events instead of being closed. */
    public record Outbound(long sendBuffer, Duration sendTimeout, boolean drop) {}

    /** How many contexts a connection may be in, and how long a context or identifier may be. */
    public record Names(int contexts, int length) {}

    /** How long the server waits for a silent client, and for all clients at shutdown. */
    public record Timing(Duration heartbeatInterval, Duration heartbeatTimeout, Duration shutdownTimeout) {}
}
