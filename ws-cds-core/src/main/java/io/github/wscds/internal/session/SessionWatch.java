package io.github.wscds.internal.session;

import io.github.wscds.internal.transport.Closing;
import java.util.function.Consumer;

/** The tie between a handshake and its HTTP session. */
@FunctionalInterface
public interface SessionWatch {

    /** For a handshake without a session. */
    SessionWatch NONE = onEnd -> () -> {};

    /** Calls back when the session or its login ends, perhaps more than once, and returns what stops watching for that. */
    Runnable start(Consumer<Closing> onEnd);
}
