package io.github.wscds.internal.transport.engineio;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.wscds.internal.transport.Refusal;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** The errors that Engine.IO answers an HTTP request with. */
enum EngineIoError {
    UNKNOWN_TRANSPORT(0, "Transport unknown"),
    UNKNOWN_SID(1, "Session ID unknown"),
    BAD_HANDSHAKE_METHOD(2, "Bad handshake method"),
    BAD_REQUEST(3, "Bad request"),
    FORBIDDEN(4, "Forbidden"),
    UNSUPPORTED_VERSION(5, "Unsupported protocol version");

    private final int code;
    private final String message;

    EngineIoError(int code, String message) {
        this.code = code;
        this.message = message;
    }

    /** Only the errors that come from a set-up have a remedy, and are logged. The others are part of a session's normal end. */
    ResponseStatusException toRefusal() {
        return switch (this) {
            case UNSUPPORTED_VERSION ->
                new Refusal(HttpStatus.BAD_REQUEST, message, "Use a Socket.IO client of version 3 or newer.");
            case UNKNOWN_TRANSPORT ->
                new Refusal(
                        HttpStatus.BAD_REQUEST,
                        message,
                        "Use a Socket.IO client with the transport polling or websocket.");
            case FORBIDDEN ->
                new Refusal(
                        HttpStatus.FORBIDDEN,
                        "The Socket.IO session is another user's",
                        "Send the same login with each of its requests.");
            default -> new ResponseStatusException(HttpStatus.BAD_REQUEST, message);
        };
    }

    void send(HttpServletResponse response) throws IOException {
        send(response, this == FORBIDDEN ? HttpServletResponse.SC_FORBIDDEN : HttpServletResponse.SC_BAD_REQUEST);
    }

    void send(HttpServletResponse response, int status) throws IOException {
        response.setStatus(status);
        response.setContentType("application/json");
        response.getOutputStream().write(("{\"code\":" + code + ",\"message\":\"" + message + "\"}").getBytes(UTF_8));
    }
}
