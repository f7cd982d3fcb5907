package io.github.wscds.test;

import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.Link;
import io.github.wscds.internal.transport.LinkListener;
import java.util.List;

/** A connection without a network: the engine's link leads straight to the test's client. */
final class LocalWire implements Wire {

    private final LinkListener server;
    private final Listener client;

    LocalWire(LinkListener server, Listener client) {
        this.server = server;
        this.client = client;
        server.opened(new Link() {
            @Override
            public void write(List<Frame> frames, Completion done) {
                for (Frame frame : frames) {
                    if (frame.kind() == Frame.Kind.PING) {
                        server.heard();
                    } else {
                        client.received(frame);
                    }
                }
                done.completed(true);
            }

            @Override
            public void pause() {}

            @Override
            public void resume() {}

            @Override
            public void close(Closing closing) {
                end(closing);
            }

            @Override
            public void abort() {
                end(Closing.BROKEN);
            }

            @Override
            public Object nativeSession() {
                return this;
            }
        });
    }

    @Override
    public void send(Frame frame) {
        server.received(frame);
    }

    @Override
    public void close() {
        end(Closing.of(1000, ""));
    }

    @Override
    public void terminate() {
        end(Closing.BROKEN);
    }

    private void end(Closing closing) {
        server.closed(closing);
        client.closed(closing);
    }
}
