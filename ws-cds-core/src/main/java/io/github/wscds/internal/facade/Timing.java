package io.github.wscds.internal.facade;

/** When something that is emitted takes effect. */
public enum Timing {
    IMMEDIATE,
    AFTER_COMMIT,
    OUTBOX
}
