package io.github.wscds.test;

import io.github.wscds.internal.client.ClientCodec;
import io.github.wscds.internal.contract.Redaction;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.spi.WsMessage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/** What a test's client has sent and received, and the messages that no expectation has taken yet. */
final class Transcript implements Wire.Listener {

    /** The id of the tester's own calls, which are not listed. */
    static final JsonNode CATCH_UP = StringNode.valueOf("catch-up");

    private final ClientCodec codec;
    private final List<String> lines = new ArrayList<>();
    private final List<WsMessage> unread = new ArrayList<>();
    private @Nullable Closing closing;

    Transcript(ClientCodec codec) {
        this.codec = codec;
    }

    synchronized void note(String line) {
        lines.add(line);
    }

    static String show(WsMessage message) {
        return message.event() + (message.data().isMissingNode() ? "" : " " + Redaction.of(message.data()));
    }

    @Override
    public synchronized void received(Frame frame) {
        try {
            WsMessage message = codec.decode(frame);
            unread.add(message);
            if (!CATCH_UP.equals(message.id())) {
                note("<- " + show(message));
            }
        } catch (RuntimeException ex) {
            note("<- " + frame.size() + " bytes in another format");
        }
        notifyAll();
    }

    @Override
    public synchronized void closed(Closing reason) {
        if (closing == null) {
            closing = reason;
            note("closed " + reason.code() + " " + reason.reason());
            notifyAll();
        }
    }

    synchronized @Nullable Closing closing() {
        return closing;
    }

    /** Takes the first message that fits. It returns null once the connection has closed, or the time is up. */
    synchronized @Nullable WsMessage take(Predicate<WsMessage> wanted, Duration timeout) {
        long deadline = System.nanoTime() + timeout.toNanos();
        while (true) {
            WsMessage found = unread.stream().filter(wanted).findFirst().orElse(null);
            long left = deadline - System.nanoTime();
            if (found != null || closing != null || left <= 0) {
                unread.remove(found);
                return found;
            }
            try {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            } catch (InterruptedException ex) {
                Thread.currentThread().interrupt();
                throw new IllegalStateException(ex);
            }
        }
    }

    @Override
    public synchronized String toString() {
        return lines.isEmpty() ? "  (none)" : "  " + String.join("\n  ", lines);
    }
}
