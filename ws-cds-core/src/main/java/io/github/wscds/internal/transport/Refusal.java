package io.github.wscds.internal.transport;

import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** A handshake is refused. The client gets the status and the reason, and the log also gets the remedy. */
public final class Refusal extends ResponseStatusException {

    /** How a client brings a login. */
    public static final String LOGIN =
            "Log in first, so that the browser sends the session's cookie, or send a token as the subprotocol bearer.<token>.";

    /** The remedy for a handshake that is incomplete. */
    public static final String PROXY = "Have any proxy pass on the headers Upgrade, Connection and Sec-WebSocket-*.";

    /** The remedy for an unknown path. */
    public static final String PATHS = "Use one of the paths that the line \"Serving\" lists at startup.";

    private static final long serialVersionUID = 1L;

    private final String remedy;

    /** The reason must be one of a few fixed texts, because the log's rate is bounded for each. */
    public Refusal(HttpStatus status, String reason, String remedy) {
        super(status, reason);
        this.remedy = remedy;
    }

    String remedy() {
        return remedy;
    }
}
