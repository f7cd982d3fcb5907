package io.github.wscds.internal.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.github.wscds.WsCloseException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** A close code with its reason. */
public record Closing(int code, String reason) {

    public static final Closing SHUTDOWN = new Closing(1001, "The server is shutting down");
    public static final Closing SILENT = new Closing(1001, "No answer to the heartbeat");
    public static final Closing PROTOCOL_ERROR = new Closing(1002, "The client broke the protocol");
    public static final Closing BROKEN = new Closing(1006, "");
    public static final Closing EXPIRED = new Closing(1008, "The token has expired");
    public static final Closing LOGGED_OUT = new Closing(1008, "The session has ended");
    public static final Closing TOO_BIG = new Closing(1009, "The message is too big");
    public static final Closing TOO_SLOW = new Closing(1013, "The client reads too slowly");

    /** A control frame holds 125 bytes, and the code takes two. */
    private static final int MAX_REASON_BYTES = 123;

    /** Takes what a container reports. Its text for a broken connection is an exception's message, which is dropped. */
    public static Closing reported(int code, @Nullable String reason) {
        return code == BROKEN.code ? BROKEN : new Closing(code, requireNonNullElse(reason, ""));
    }

    public static boolean isSendable(int code) {
        return (code >= 1000 && code <= 1003) || (code >= 1007 && code <= 1013) || (code >= 3000 && code <= 4999);
    }

    /** Takes what a handler has thrown, whatever its code. */
    public static Closing of(WsCloseException thrown) {
        return of(isSendable(thrown.getCode()) ? thrown.getCode() : 1011, requireNonNullElse(thrown.getMessage(), ""));
    }

    /** Checks and trims what an application wants to close with. */
    public static Closing of(int code, String reason) {
        Assert.isTrue(
                isSendable(code),
                () -> "Close code " + code + " cannot be sent. Use 1000-1003, 1007-1013 or 3000-4999.");
        ByteBuffer fitting = ByteBuffer.allocate(MAX_REASON_BYTES);
        UTF_8.newEncoder().onMalformedInput(CodingErrorAction.REPLACE).encode(CharBuffer.wrap(reason), fitting, true);
        return new Closing(code, UTF_8.decode(fitting.flip()).toString());
    }
}
