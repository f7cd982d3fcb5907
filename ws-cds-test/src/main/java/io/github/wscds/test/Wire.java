package io.github.wscds.test;

import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;

/** A test client's way to the server. */
interface Wire {

    void send(Frame frame);

    void close();

    /** Ends without a close frame. */
    void terminate();

    /** The client's end. */
    interface Listener {

        void received(Frame frame);

        void closed(Closing closing);
    }
}
