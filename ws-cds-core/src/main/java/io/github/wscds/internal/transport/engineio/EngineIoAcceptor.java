package io.github.wscds.internal.transport.engineio;

import io.github.wscds.internal.transport.LinkListener;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.web.server.ResponseStatusException;

/** The layer above Engine.IO. Both methods run on the thread of the request. */
public interface EngineIoAcceptor {

    /**
     * Returns the listener for a new session.
     *
     * @throws ResponseStatusException to refuse it
     */
    LinkListener accept(HttpServletRequest request);

    /** Returns who makes a request. A session takes further requests only from whoever opened it. */
    String owner(HttpServletRequest request);
}
