package io.github.wscds.internal.limit;

/** A limit, known to operators by the name of its property or annotation. */
public enum Limit {
    MESSAGE_SIZE("limits.message-size"),
    JSON_DEPTH("limits.json-depth"),
    SEND_BUFFER("limits.send-buffer"),
    SEND_TIMEOUT("limits.send-timeout"),
    WAITING_MESSAGES("limits.waiting-messages"),
    WAITING_BYTES("limits.waiting-bytes"),
    MESSAGE_RATE("limits.message-rate"),
    OPEN_CALLS("limits.open-calls"),
    CALL_TIMEOUT("limits.call-timeout"),
    CONNECTIONS("limits.connections"),
    CONNECTIONS_PER_USER("limits.connections-per-user"),
    CONTEXTS("limits.contexts"),
    NAME_LENGTH("limits.name-length"),
    PENDING_HANDSHAKES("socket-io.max-pending"),
    CONNECT_TIMEOUT("socket-io.connect-timeout"),
    ADAPTER_BUFFER("adapter.buffer"),
    HEARTBEAT("heartbeat.timeout"),
    SHUTDOWN("shutdown-timeout"),
    USER_RATE("@WsRateLimit");

    private final String property;

    Limit(String key) {
        this.property = key.startsWith("@") ? key : "ws-cds." + key;
    }

    public String property() {
        return property;
    }
}
