package io.github.wscds.internal.transport.engineio;

import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.Link;
import io.github.wscds.internal.transport.LinkListener;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The WebSocket of a session: its carrier from the start, or after {@code 2probe}, {@code 3probe} and {@code 5}. */
final class SocketSide implements LinkListener {

    private static final Duration UPGRADE_TIMEOUT = Duration.ofSeconds(10);

    private final EngineIoSession session;
    private final EngineIoOptions options;
    private final boolean base64;
    private final CompletableFuture<Link> probed = new CompletableFuture<>();
    private volatile @Nullable Link link;
    private volatile boolean carrying;
    private boolean probing;

    SocketSide(EngineIoSession session, EngineIoOptions options, boolean fromStart, boolean base64) {
        this.base64 = base64;
        this.session = session;
        this.options = options;
        this.carrying = fromStart;
    }

    @Override
    public void opened(Link opened) {
        link = opened;
        if (carrying) {
            session.carryOn(opened, base64);
        } else if (session.claimUpgrade(this)) {
            var unused = options.timer().schedule(this::giveUp, UPGRADE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
        } else {
            opened.close(Closing.PROTOCOL_ERROR);
        }
    }

    @Override
    public void heard() {}

    @Override
    public void received(Frame frame) {
        Link current = requireNonNull(link);
        if (carrying) {
            if (!deliver(frame)) {
                session.close(Closing.PROTOCOL_ERROR);
            }
        } else if (!probing && frame.text().equals("2probe") && session.beginUpgrade(this)) {
            probing = true;
            current.write(List.of(Frame.text("3probe")), written -> probed.complete(current));
        } else if (probing && frame.text().equals("5") && session.completeUpgrade(this, current)) {
            carrying = true;
            var unused = probed.thenAccept(ready -> session.carryOn(ready, base64));
        } else {
            giveUp();
        }
    }

    private boolean deliver(Frame frame) {
        Frame packet;
        try {
            packet = Packets.fromText(frame);
        } catch (IllegalArgumentException ex) {
            return false;
        }
        return session.receive(packet);
    }

    private void giveUp() {
        if (!carrying && session.abandonUpgrade(this)) {
            requireNonNull(link).abort();
        }
    }

    @Override
    public void oversized() {
        if (carrying) {
            session.oversized();
        } else {
            giveUp();
        }
    }

    @Override
    public void closed(Closing closing) {
        if (carrying) {
            session.end(closing, null);
        } else {
            session.abandonUpgrade(this);
        }
    }
}
