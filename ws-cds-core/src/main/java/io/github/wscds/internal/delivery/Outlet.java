package io.github.wscds.internal.delivery;

/** A way for the commands of this node to leave it. */
public interface Outlet {

    /** Passes a command on, without waiting. */
    void accept(Command command);
}
