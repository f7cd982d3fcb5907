package io.github.wscds.internal.dispatch.conversation;

/** Application code, which may throw anything. */
@FunctionalInterface
interface Work {

    void run() throws Throwable;
}
