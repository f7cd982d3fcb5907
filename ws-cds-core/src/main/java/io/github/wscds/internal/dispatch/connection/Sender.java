package io.github.wscds.internal.dispatch.connection;

import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.internal.delivery.Recipient;
import io.github.wscds.internal.delivery.SendQueue;
import io.github.wscds.internal.format.ErrorFrames;
import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** The way out of one connection: which events it takes, and what happens when its client falls behind. */
public final class Sender implements Recipient {

    private final Connection connection;

    private final Conversation conversation;

    private final SendQueue queue;

    /** This and the format are kept here, since each further object that a broadcast touches is a cache miss. */
    private final boolean checked;

    private @Nullable Format usualFormat;

    /** Until the connect handler has run, the frames that are meant for this client alone. */
    private volatile @Nullable Queue<Frame> ownFrames = new ConcurrentLinkedQueue<>();

    Sender(Connection connection, Conversation conversation, SendQueue queue) {
        this.connection = connection;
        this.conversation = conversation;
        this.queue = queue;
        this.checked = conversation.hasContract();
    }

    @Override
    public UUID id() {
        return connection.id();
    }

    @Override
    public Format format(@Nullable String preferred) {
        if (preferred != null) {
            return conversation.format(preferred);
        }
        Format usual = usualFormat;
        if (usual == null) {
            usual = conversation.format(null);
            usualFormat = usual;
        }
        return usual;
    }

    @Override
    public boolean takes(Message message, @Nullable String channel) {
        return (message.content().offset() == null || !conversation.isReplaying()) && wants(message, channel);
    }

    private boolean wants(Message message, @Nullable String channel) {
        List<String> wanted =
                channel == null ? null : connection.peer().handshake().query().get("sideEffects");
        return (wanted == null || wanted.contains(channel)) && (!checked || conversation.allows(message));
    }

    @Override
    public void send(Frame frame) {
        if (queue.offer(frame)) {
            return;
        }
        if (drops()) {
            exceeded(Limit.SEND_BUFFER, "an event for it is dropped");
        } else {
            closeAsSlow(Limit.SEND_BUFFER);
        }
    }

    /** Sends an event that is no broadcast. */
    public void sendOwn(Message message) {
        Frame frame = wants(message, message.sideEffectChannel())
                ? format(message.format()).encode(message)
                : null;
        if (frame != null) {
            sendOwn(frame);
        }
    }

    /** Sends a frame that is no broadcast. */
    public void sendOwn(Frame frame) {
        Queue<Frame> own = ownFrames;
        if (own != null) {
            own.add(frame);
        }
        send(frame);
    }

    /** Sends a call's final answer. A caller waits for that, so it is never dropped: the connection closes instead. */
    public void answer(Message answer) {
        JsonNode id = answer.content().id();
        Frame frame = format(null).encode(answer);
        if (frame == null && id != null) {
            WsException error = new WsException(WsErrorCode.INTERNAL, "The answer could not be written");
            frame = format(null)
                    .encode(Message.of(
                            ErrorFrames.write(error, MissingNode.getInstance()).withId(id)));
        }
        if (frame != null && id == null) {
            sendOwn(frame);
        } else if (frame != null && !queue.offer(frame)) {
            closeAsSlow(Limit.SEND_BUFFER);
        }
    }

    /** The connect handler has run, and can no longer {@linkplain #withholdBroadcasts refuse the client}. */
    void admit() {
        ownFrames = null;
    }

    boolean isAdmitted() {
        return ownFrames == null;
    }

    /** A client that its connect handler has not let in gets none of the broadcasts that came meanwhile. */
    void withholdBroadcasts() {
        Queue<Frame> own = ownFrames;
        if (own != null) {
            queue.retain(Set.copyOf(own));
        }
    }

    /** Closes the connection if its present write has taken too long, and returns whether it did. */
    boolean closeIfStuck(long now) {
        boolean stuck = queue.writingFor(now)
                        > connection.node().limits().outbound().sendTimeout().toNanos()
                && !drops();
        if (stuck) {
            closeAsSlow(Limit.SEND_TIMEOUT);
        }
        return stuck;
    }

    private boolean drops() {
        return connection.node().limits().outbound().drop() && conversation.toleratesDrops();
    }

    private void closeAsSlow(Limit limit) {
        if (connection.close(Closing.TOO_SLOW)) {
            queue.clear();
            exceeded(limit, "it is closed with 1013");
        }
    }

    @Override
    public void disconnect(Closing reason) {
        connection.disconnect(reason);
    }

    @Override
    public void exceeded(Limit limit, String consequence) {
        connection.exceeded(limit, consequence);
    }
}
