package io.github.wscds.internal.transport;

import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.server.ResponseStatusException;

/** Decides who may connect. */
public interface Acceptor {

    /** Tells whether there is a service at an absolute path. */
    boolean serves(String path);

    /**
     * Admits a client, on the thread of its request.
     *
     * @throws ResponseStatusException to refuse it
     */
    Admission accept(String path, HttpServletRequest request, List<String> subprotocols);

    /**
     * A client that has been admitted.
     *
     * @param subprotocol the one of those offered that was chosen, or null
     */
    record Admission(LinkListener listener, @Nullable String subprotocol) {}
}
