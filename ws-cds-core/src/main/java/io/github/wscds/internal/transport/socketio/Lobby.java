package io.github.wscds.internal.transport.socketio;

import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.LinkListener;
import jakarta.servlet.http.HttpServletRequest;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.web.server.ResponseStatusException;
import tools.jackson.databind.JsonNode;

/** A client that has a session, and may join namespaces. */
public interface Lobby {

    /**
     * Admits the client to a namespace. This may block as a handshake may.
     *
     * @param auth the payload of its connect packet
     * @return null if there is no such namespace
     * @throws ResponseStatusException to refuse it
     */
    @Nullable Joined join(String namespace, JsonNode auth);

    /** The session has ended. */
    void leave();

    /**
     * A client in a namespace.
     *
     * @param greeting the payload of the answer to its connect packet, with its {@code sid}
     */
    record Joined(LinkListener listener, Supplier<JsonNode> greeting) {}

    /** Where lobbies come from. Both methods run on the thread of the request. */
    interface Host {

        /**
         * Reads who a client is.
         *
         * @param eviction ends the session, for when what identified the client no longer holds
         */
        Lobby enter(HttpServletRequest request, Consumer<Closing> eviction);

        /** Returns who makes a request. */
        String owner(HttpServletRequest request);
    }
}
