package io.github.wscds.internal.transport.socketio;

import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.transport.LinkListener;
import io.github.wscds.internal.transport.engineio.EngineIoAcceptor;
import io.github.wscds.internal.transport.engineio.EngineIoOptions;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;
import tools.jackson.databind.JsonNode;

/** Starts Socket.IO on each Engine.IO session, and caps the sessions that are in no namespace. */
public final class SocketIoServer implements EngineIoAcceptor {

    private final Lobby.Host host;
    private final Options options;
    private final AtomicInteger pending = new AtomicInteger();

    public SocketIoServer(Lobby.Host host, Options options) {
        this.host = host;
        this.options = options;
    }

    @Override
    public LinkListener accept(HttpServletRequest request) {
        if (pending.get() >= options.maxPending()) {
            options.engine().monitor().exceeded(Limit.PENDING_HANDSHAKES, "A Socket.IO handshake", "it is refused");
            throw new ResponseStatusException(HttpStatus.SERVICE_UNAVAILABLE);
        }
        return new SocketIoSession(eviction -> host.enter(request, eviction), options, pending);
    }

    @Override
    public String owner(HttpServletRequest request) {
        return host.owner(request);
    }

    /**
     * The settings.
     *
     * @param connectTimeout how long a session may be in no namespace
     * @param json parses a payload, and throws a {@code WsException} for one that is not JSON
     */
    public record Options(
            Duration connectTimeout, int maxPending, Function<byte[], JsonNode> json, EngineIoOptions engine) {}
}
