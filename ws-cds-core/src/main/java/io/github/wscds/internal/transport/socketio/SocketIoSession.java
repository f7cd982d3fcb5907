package io.github.wscds.internal.transport.socketio;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.Link;
import io.github.wscds.internal.transport.LinkListener;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.web.server.ResponseStatusException;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads one client's packets, and hands each to its namespace. Anything that breaks the protocol ends the session. */
final class SocketIoSession implements LinkListener {

    /** A tree takes many times the memory of its text, so a larger packet waits for its handler unparsed. */
    private static final int KEPT_PARSED = 16 * 1024;

    private static final int MAX_ECHOED_NAMESPACE = 1024;

    private final SocketIoServer.Options options;
    private final AtomicInteger pending;
    private final Lobby lobby;
    private final Map<String, NamespaceLink> namespaces = new ConcurrentHashMap<>();

    /** The client may still send to these until it has read that it was disconnected. */
    private final Set<String> dismissed = ConcurrentHashMap.newKeySet();

    /** The server has disconnected the client from these. To come back, it has to pass the filter chain again. */
    private final Set<String> expelled = ConcurrentHashMap.newKeySet();

    private final CompletableFuture<Link> engine = new CompletableFuture<>();
    private volatile boolean over;
    private volatile boolean gone;
    private @Nullable Future<?> connectTimer;
    private @Nullable Frame incomplete;

    SocketIoSession(Function<Consumer<Closing>, Lobby> lobbies, SocketIoServer.Options options, AtomicInteger pending) {
        this.options = options;
        this.pending = pending;
        this.lobby = lobbies.apply(this::end);
    }

    @Override
    public void opened(Link link) {
        engine.complete(link);
        updatePending();
    }

    Link engine() {
        return engine.join();
    }

    @Override
    public void heard() {}

    @Override
    public void received(Frame frame) {
        Packet packet;
        Frame whole;
        try {
            whole = over ? null : assemble(frame);
            if (whole == null) {
                return;
            }
            packet = Packet.parse(whole, options.json());
        } catch (IllegalArgumentException ex) {
            end(Closing.PROTOCOL_ERROR);
            return;
        }
        NamespaceLink namespace = namespaces.get(packet.namespace());
        if (packet.type() == Packet.Type.CONNECT && namespace == null) {
            connect(packet);
        } else if (packet.type() == Packet.Type.CONNECT
                || (namespace == null && !dismissed.contains(packet.namespace()))) {
            end(Closing.PROTOCOL_ERROR);
        } else if (namespace != null && packet.type() == Packet.Type.DISCONNECT) {
            remove(namespace, Closing.of(1000, "client namespace disconnect"));
        } else if (namespace != null && packet.type() == Packet.Type.EVENT) {
            namespace.listener().received(whole.size() > KEPT_PARSED ? whole : whole.withParsed(packet));
        }
    }

    /** Returns the packet that a message completes, or null while attachments are due. */
    private @Nullable Frame assemble(Frame frame) {
        Frame head = incomplete;
        Assert.isTrue((frame.kind() == Frame.Kind.BINARY) == (head != null), "Text and attachments are out of step");
        Frame whole = head == null
                ? frame
                : head.withAttachments(Stream.concat(head.attachments().stream(), Stream.of(frame))
                        .toList());
        if (whole.size() > options.engine().maxPayload()) {
            oversized();
            return null;
        }
        incomplete = whole.attachments().size() < Packet.attachmentsOf(whole) ? whole : null;
        return incomplete == null ? whole : null;
    }

    private void connect(Packet packet) {
        String name = packet.namespace();
        if (name.length() > MAX_ECHOED_NAMESPACE) {
            end(Closing.PROTOCOL_ERROR);
            return;
        }
        if (expelled.contains(name)) {
            end(Closing.of(1012, "Log in again"));
            return;
        }
        Lobby.Joined joined;
        try {
            joined = lobby.join(
                    name, packet.data().isMissingNode() ? JsonNodeFactory.instance.objectNode() : packet.data());
        } catch (ResponseStatusException refusal) {
            refuse(
                    name,
                    requireNonNullElse(refusal.getReason(), "Refused"),
                    refusal.getStatusCode().value());
            return;
        }
        if (joined == null) {
            send(new Packet(
                    Packet.Type.CONNECT_ERROR,
                    name,
                    null,
                    JsonNodeFactory.instance.objectNode().put("message", "Invalid namespace")));
            return;
        }
        NamespaceLink namespace = new NamespaceLink(this, name, joined);
        namespaces.put(name, namespace);
        updatePending();
        joined.listener().opened(namespace);
        if (over) {
            remove(namespace, Closing.BROKEN);
        }
    }

    void expel(String namespace) {
        expelled.add(namespace);
        send(new Packet(Packet.Type.DISCONNECT, namespace, null, MissingNode.getInstance()));
    }

    void refuse(String namespace, String message, int code) {
        ObjectNode error = JsonNodeFactory.instance.objectNode().put("message", message);
        error.putObject("data").put("code", code);
        send(new Packet(Packet.Type.CONNECT_ERROR, namespace, null, error));
    }

    void send(Packet packet) {
        engine().write(List.of(packet.toFrame(JsonMapper.shared()::writeValueAsBytes)), written -> {});
    }

    /** Takes a namespace out, and returns whether others are left. */
    boolean remove(NamespaceLink namespace, Closing closing) {
        dismissed.add(namespace.name());
        if (namespaces.remove(namespace.name(), namespace)) {
            updatePending();
            namespace.listener().closed(closing);
        }
        return !namespaces.isEmpty();
    }

    /** A session without a namespace counts as a pending handshake, and has a limited time to join one. */
    private synchronized void updatePending() {
        boolean idle = !gone && namespaces.isEmpty();
        if (idle && connectTimer == null) {
            pending.incrementAndGet();
            connectTimer = options.engine()
                    .timer()
                    .schedule(this::timedOut, options.connectTimeout().toMillis(), TimeUnit.MILLISECONDS);
        } else if (!idle && connectTimer != null) {
            pending.decrementAndGet();
            connectTimer.cancel(false);
            connectTimer = null;
        }
    }

    private void timedOut() {
        options.engine().monitor().exceeded(Limit.CONNECT_TIMEOUT, "A Socket.IO session", "it is closed");
        engine().abort();
    }

    /** Ends the namespaces at once, and the session once its client has been told. */
    void end(Closing closing) {
        leaveAll(closing);
        var unused = engine.thenAccept(link -> link.close(closing));
    }

    @Override
    public void oversized() {
        options.engine()
                .monitor()
                .exceeded(Limit.MESSAGE_SIZE, "A Socket.IO packet with its attachments", "the session is closed");
        end(Closing.TOO_BIG);
    }

    @Override
    public void closed(Closing closing) {
        gone = true;
        leaveAll(closing);
    }

    private void leaveAll(Closing closing) {
        over = true;
        updatePending();
        namespaces.values().forEach(namespace -> remove(namespace, closing));
        var unused = engine.thenRun(() -> lobby.leave());
    }
}
