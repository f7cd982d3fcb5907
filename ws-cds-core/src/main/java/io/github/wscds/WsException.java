package io.github.wscds;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * An error that is meant for the client. Thrown by a handler, its code, message and details go into the error frame as
 * they are. The connection stays open.
 */
public class WsException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private final String code;
    private final transient Map<String, Object> details = new LinkedHashMap<>();
    private boolean retryable;
    private @Nullable Duration retryAfter;

    /** Creates an error with a standard code, which also decides whether it is retryable. */
    public WsException(WsErrorCode code, String message) {
        this(code.name(), message);
        this.retryable = code.isRetryable();
    }

    /** Creates an error with a code of the application's own, which is not retryable. */
    public WsException(String code, String message) {
        super(message);
        Assert.hasText(code, "An error code must not be empty");
        this.code = code;
    }

    /** Adds an entry to the {@code details} of the error frame. The value is serialized like a payload. */
    public WsException detail(String name, Object value) {
        details.put(name, value);
        return this;
    }

    /** Overrides whether the client may send the same message again. */
    public WsException retryable(boolean retryable) {
        this.retryable = retryable;
        return this;
    }

    /** Tells the client that it may try again after this time. */
    public WsException retryAfter(Duration delay) {
        Assert.isTrue(!delay.isNegative(), "The delay must not be negative");
        this.retryAfter = delay;
        return retryable(true);
    }

    /** Returns the name of a {@link WsErrorCode}, or a code of the application's own. */
    public String getCode() {
        return code;
    }

    /** Returns the details, read-only. */
    public Map<String, Object> getDetails() {
        return Collections.unmodifiableMap(details);
    }

    /** Tells whether the client may send the same message again. */
    public boolean isRetryable() {
        return retryable;
    }

    /** Returns how long the client should wait before it tries again, or null. */
    public @Nullable Duration getRetryAfter() {
        return retryable ? retryAfter : null;
    }
}
