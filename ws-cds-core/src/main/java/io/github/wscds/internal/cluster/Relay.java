package io.github.wscds.internal.cluster;

import io.github.wscds.internal.delivery.Command;
import java.util.concurrent.CompletableFuture;

/** A way for an event to reach all nodes, this one included, that tells when it has been taken. */
@FunctionalInterface
public interface Relay {

    /**
     * Sends an event. Any failure but the one below, or a timeout, means that this event can never be sent.
     *
     * @throws UnavailableException if the way is closed for now; the future may fail with it too
     */
    CompletableFuture<?> send(Command command);

    /** The event may get through later. */
    final class UnavailableException extends RuntimeException {

        private static final long serialVersionUID = 1L;

        public UnavailableException(String message) {
            super(message);
        }
    }
}
