package io.github.wscds.internal.transport;

import jakarta.servlet.http.HttpServletRequest;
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
    LinkListener accept(String path, HttpServletRequest request);
}
