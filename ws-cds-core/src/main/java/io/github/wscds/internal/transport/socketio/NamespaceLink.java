package io.github.wscds.internal.transport.socketio;

import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.Link;
import io.github.wscds.internal.transport.LinkListener;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One namespace of a session, as a link to the engine. */
final class NamespaceLink implements Link {

    /** After these a client should come back, which it does when its transport closes, and never after a disconnect packet. */
    private static final Set<Integer> RECONNECT = Set.of(1001, 1009, 1011, 1012, 1013);

    private final SocketIoSession session;
    private final String name;
    private final Lobby.Joined joined;
    private final AtomicBoolean greeted = new AtomicBoolean();

    NamespaceLink(SocketIoSession session, String name, Lobby.Joined joined) {
        this.session = session;
        this.name = name;
        this.joined = joined;
    }

    String name() {
        return name;
    }

    LinkListener listener() {
        return joined.listener();
    }

    @Override
    public void accepted() {
        if (greeted.compareAndSet(false, true)) {
            session.send(new Packet(
                    Packet.Type.CONNECT, name, null, joined.greeting().get()));
        }
    }

    @Override
    public void write(List<Frame> frames, Completion done) {
        accepted();
        List<Frame> packets = frames;
        if (frames.get(0).kind() == Frame.Kind.PING) {
            // The session has a heartbeat of its own, and is alive for as long as that is answered.
            listener().heard();
            packets = frames.subList(1, frames.size());
        }
        if (packets.isEmpty()) {
            done.completed(true);
        } else {
            session.engine().write(packets, done);
        }
    }

    @Override
    public void pause() {
        session.engine().pause();
    }

    @Override
    public void resume() {
        session.engine().resume();
    }

    @Override
    public void close(Closing closing) {
        boolean othersLeft = session.remove(this, closing);
        if (RECONNECT.contains(closing.code()) || closing.equals(Closing.EXPIRED)) {
            // At shutdown each namespace first gets to flush.
            if (!othersLeft || !closing.equals(Closing.SHUTDOWN)) {
                session.end(closing);
            }
        } else if (greeted.getAndSet(true)) {
            session.expel(name);
        } else {
            session.refuse(name, closing.reason(), closing.code());
        }
    }

    @Override
    public void abort() {
        session.engine().abort();
    }

    @Override
    public @Nullable Object nativeSession() {
        return session.engine().nativeSession();
    }
}
