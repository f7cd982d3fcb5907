package io.github.wscds.internal.limit;

/** A limit, known to operators by the name of its property. */
public enum Limit {
    MESSAGE_SIZE("limits.message-size"),
    JSON_DEPTH("limits.json-depth"),
    SEND_BUFFER("limits.send-buffer"),
    SEND_TIMEOUT("limits.send-timeout"),
    WAITING_MESSAGES("limits.waiting-messages"),
    WAITING_BYTES("limits.waiting-bytes"),
    CONTEXTS("limits.contexts"),
    NAME_LENGTH("limits.name-length"),
    ADAPTER_BUFFER("adapter.buffer"),
    HEARTBEAT("heartbeat.timeout"),
    SHUTDOWN("shutdown-timeout");

    private final String property;

    Limit(String key) {
        this.property = "ws-cds." + key;
    }

    public String property() {
        return property;
    }
}
