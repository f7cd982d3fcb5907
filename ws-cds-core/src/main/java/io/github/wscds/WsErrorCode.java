package io.github.wscds;

/** The standard codes of an error frame. They are those of ws-kit, which follows gRPC. More may be added. */
public enum WsErrorCode {
    /** The login is missing or no longer valid. */
    UNAUTHENTICATED(false),
    /** The user may not do this. */
    PERMISSION_DENIED(false),
    /** The message is malformed or fails validation. */
    INVALID_ARGUMENT(false),
    /** Something else has to happen first. */
    FAILED_PRECONDITION(false),
    /** What the message refers to does not exist. */
    NOT_FOUND(false),
    /** What the message would create exists. */
    ALREADY_EXISTS(false),
    /** The service has no handler for the event. */
    UNIMPLEMENTED(false),
    /** The client withdrew the call. */
    CANCELLED(false),
    /** The call took too long. */
    DEADLINE_EXCEEDED(true),
    /** The call lost against a concurrent change. */
    ABORTED(true),
    /** A limit is reached. */
    RESOURCE_EXHAUSTED(true),
    /** Something that the call needs is down for now. */
    UNAVAILABLE(true),
    /** The handler failed. */
    INTERNAL(false);

    private final boolean retryable;

    WsErrorCode(boolean retryable) {
        this.retryable = retryable;
    }

    /** Tells whether sending the same message again can succeed. */
    public boolean isRetryable() {
        return retryable;
    }
}
