package io.github.wscds.internal.handler;

import io.github.wscds.WsCall;

/** Something that a thread holds while a handler runs and its result is written, as a filter would hold it for a request. */
public interface CallScope {

    /** Tells, at startup, whether a handler with this result needs it. */
    boolean appliesTo(Returns returns);

    /** Begins on the thread that is about to run the interceptors. What it returns runs on that thread afterwards. */
    Runnable begin(WsCall call);
}
