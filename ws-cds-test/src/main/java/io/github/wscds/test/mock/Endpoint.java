package io.github.wscds.test.mock;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.github.wscds.PcpFrame;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.java_websocket.WebSocket;
import org.java_websocket.drafts.Draft;
import org.java_websocket.drafts.Draft_6455;
import org.java_websocket.exceptions.InvalidDataException;
import org.java_websocket.handshake.ClientHandshake;
import org.java_websocket.handshake.ServerHandshakeBuilder;
import org.java_websocket.protocols.Protocol;
import org.java_websocket.server.WebSocketServer;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** Listens on the loopback address, and gives each client of a route a session. */
final class Endpoint extends WebSocketServer {

    private static final Log logger = LogFactory.getLog(WsMockServer.class);
    private static final int MAX_RECORDED = 10_000;

    final CompletableFuture<@Nullable Void> started = new CompletableFuture<>();
    final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

    private final Script script;
    private final Map<String, Queue<String>> recorded = new ConcurrentHashMap<>();

    Endpoint(Script script, int port) {
        super(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), port),
                1,
                List.of(new Draft_6455(List.of(), List.of(new Protocol(PcpFrame.SUBPROTOCOL), new Protocol("")))));
        this.script = script;
        script.routes().keySet().forEach(path -> recorded.put(path, new LinkedBlockingQueue<>(MAX_RECORDED)));
        setReuseAddr(true);
        setTcpNoDelay(true);
    }

    Queue<String> recorded(String path) {
        Queue<String> frames = recorded.get(path);
        Assert.notNull(
                frames,
                () -> "There is no route " + path + ". The routes are "
                        + script.routes().keySet());
        return frames;
    }

    Stream<MockSession> sessions(String path) {
        recorded(path);
        return getConnections().stream()
                .filter(socket -> path(socket.getResourceDescriptor()).equals(path))
                .map(WebSocket::<MockSession>getAttachment)
                .filter(Objects::nonNull);
    }

    private static String path(String target) {
        return target.split("\\?", 2)[0];
    }

    @Override
    public ServerHandshakeBuilder onWebsocketHandshakeReceivedAsServer(
            WebSocket socket, Draft draft, ClientHandshake request) throws InvalidDataException {
        if (!script.routes().containsKey(path(request.getResourceDescriptor()))) {
            throw new InvalidDataException(1002, "There is no such route");
        }
        return super.onWebsocketHandshakeReceivedAsServer(socket, draft, request);
    }

    @Override
    public void onOpen(WebSocket socket, ClientHandshake request) {
        Script.Route route = script.routes().get(path(request.getResourceDescriptor()));
        MockSession session = new MockSession(
                socket, requireNonNullElse(route, new Script.Route(null, List.of(), List.of(), List.of())), timer);
        socket.setAttachment(session);
        session.start();
    }

    @Override
    public void onMessage(WebSocket socket, String text) {
        Queue<String> frames = recorded(path(socket.getResourceDescriptor()));
        while (!frames.offer(text)) {
            frames.poll();
        }
        socket.<MockSession>getAttachment().received(text);
    }

    @Override
    public void onMessage(WebSocket socket, ByteBuffer bytes) {
        onMessage(socket, UTF_8.decode(bytes).toString());
    }

    @Override
    public void onClose(WebSocket socket, int code, String reason, boolean remote) {
        Optional.ofNullable(socket.<MockSession>getAttachment()).ifPresent(MockSession::stop);
    }

    @Override
    public void onError(@Nullable WebSocket socket, Exception failure) {
        if (!started.completeExceptionally(failure)) {
            logger.warn("A connection of the mock server failed", failure);
        }
    }

    @Override
    public void onStart() {
        // The library overlooks a frame that is queued just as its selector finishes a write.
        var unused = timer.scheduleWithFixedDelay(
                () -> getConnections().stream()
                        .filter(WebSocket::hasBufferedData)
                        .forEach(this::onWriteDemand),
                50,
                50,
                TimeUnit.MILLISECONDS);
        started.complete(null);
    }
}
