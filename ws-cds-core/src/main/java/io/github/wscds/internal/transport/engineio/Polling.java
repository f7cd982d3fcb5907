package io.github.wscds.internal.transport.engineio;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.Link;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The HTTP side of a session: at most one GET that waits for packets, and one POST that brings some. */
final class Polling {

    /** How long a poll waits during an upgrade. If that completes meanwhile, the poll was one too many. */
    private static final long UPGRADE_PAUSE_MILLIS = 100;

    private static final byte[] OK = "ok".getBytes(UTF_8);

    private final EngineIoSession session;
    private final Outflow outflow;
    private final EngineIoOptions options;
    private final AtomicBoolean posting = new AtomicBoolean();
    private final AtomicReference<@Nullable Poll> poll = new AtomicReference<>();
    private final AtomicReference<@Nullable HeldRequest> heldPost = new AtomicReference<>();

    Polling(EngineIoSession session, Outflow outflow, EngineIoOptions options) {
        this.session = session;
        this.outflow = outflow;
        this.options = options;
    }

    void get(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Poll next = new Poll();
        if (!poll.compareAndSet(null, next)) {
            refuse(response, HttpServletResponse.SC_BAD_REQUEST, Closing.PROTOCOL_ERROR);
            return;
        }
        next.request.hold(request, response);
        if (!session.offer(next)) {
            var unused = options.timer()
                    .schedule(() -> release(next, Packets.NOOP), UPGRADE_PAUSE_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    void post(HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (!posting.compareAndSet(false, true)) {
            refuse(response, HttpServletResponse.SC_BAD_REQUEST, Closing.PROTOCOL_ERROR);
            return;
        }
        byte[] body;
        try {
            body = request.getInputStream().readNBytes((int) Math.min(Integer.MAX_VALUE - 1, options.maxPayload()) + 1);
        } catch (IOException ex) {
            session.abort();
            throw ex;
        }
        if (body.length > options.maxPayload()) {
            session.oversized();
            EngineIoError.BAD_REQUEST.send(response, HttpServletResponse.SC_REQUEST_ENTITY_TOO_LARGE);
        } else if (!deliver(body)) {
            refuse(response, HttpServletResponse.SC_BAD_REQUEST, Closing.PROTOCOL_ERROR);
        } else if (session.isPaused()) {
            // A client sends nothing more until it has its answer, so withholding that is how polling stops reading.
            HeldRequest held = new HeldRequest(session::abort);
            held.hold(request, response);
            heldPost.set(held);
            if (!session.isPaused()) {
                resume();
            }
        } else {
            posting.set(false);
            response.setContentType(HeldRequest.CONTENT_TYPE);
            response.getOutputStream().write(OK);
        }
    }

    private boolean deliver(byte[] body) {
        List<Frame> packets;
        try {
            packets = Packets.split(body);
        } catch (IllegalArgumentException ex) {
            return false;
        }
        return packets.stream().allMatch(session::receive);
    }

    private void refuse(HttpServletResponse response, int status, Closing reason) throws IOException {
        session.end(reason, Packets.CLOSE);
        EngineIoError.BAD_REQUEST.send(response, status);
    }

    void resume() {
        HeldRequest held = heldPost.getAndSet(null);
        if (held != null) {
            posting.set(false);
            held.answer(HttpServletResponse.SC_OK, OK, written -> {});
        }
    }

    /** Answers the poll that waits with one packet, and returns whether there was one. */
    boolean release(Frame packet) {
        Poll waiting = poll.get();
        return waiting != null && release(waiting, packet);
    }

    /** Answers a poll that came too late to be the last before an upgrade. */
    void reject() {
        Poll waiting = poll.getAndSet(null);
        if (waiting != null) {
            outflow.withdraw(waiting);
            waiting.request.answer(HttpServletResponse.SC_BAD_REQUEST, new byte[0], written -> {});
        }
    }

    private boolean release(Poll waiting, Frame packet) {
        // A poll that the outflow has taken is its to answer.
        if ((waiting.offered && !outflow.withdraw(waiting)) || !poll.compareAndSet(waiting, null)) {
            return false;
        }
        waiting.request.answer(HttpServletResponse.SC_OK, packet.bytes(), written -> {});
        return true;
    }

    /** One GET. */
    final class Poll implements Outflow.Carrier {

        private final HeldRequest request = new HeldRequest(session::abort);
        volatile boolean offered;

        @Override
        public void write(List<Frame> frames, Link.Completion done) {
            // First, since the client may poll again the moment that it has the answer.
            if (poll.compareAndSet(this, null)) {
                request.answer(HttpServletResponse.SC_OK, Packets.join(frames), done);
            } else {
                done.completed(false);
            }
        }
    }
}
