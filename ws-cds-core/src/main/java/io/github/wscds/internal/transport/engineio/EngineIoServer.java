package io.github.wscds.internal.transport.engineio;

import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.OriginPolicy;
import io.github.wscds.internal.transport.RefusalLog;
import io.github.wscds.internal.transport.websocket.Upgrader;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.util.MultiValueMap;
import org.springframework.util.StringUtils;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.handler.AbstractHandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;
import org.springframework.web.util.UriComponentsBuilder;

/** Serves Engine.IO at one path: opens sessions, and hands each further request to its session. */
public final class EngineIoServer extends AbstractHandlerMapping implements SmartLifecycle {

    /** Stops after the engine has flushed, and before the web server waits for the polls to end. */
    private static final int PHASE = SmartLifecycle.DEFAULT_PHASE - 768;

    /** Of a client that has sent its close packet, a poll may still be on its way. */
    private static final Duration LAST_POLL = Duration.ofSeconds(5);

    private final String path;
    private final EngineIoAcceptor acceptor;
    private final EngineIoOptions options;
    private final OriginPolicy origins;
    private final Upgrader upgrader;
    private final RefusalLog refusals;
    private final SecureRandom random = new SecureRandom();
    private final Map<String, EngineIoSession> sessions = new ConcurrentHashMap<>();
    private final Set<String> awaitingLastPoll = ConcurrentHashMap.newKeySet();
    private volatile boolean running;

    /** Not the opposite of running: the web server takes requests before this has started. */
    private volatile boolean stopped;

    public EngineIoServer(
            String path,
            EngineIoAcceptor acceptor,
            EngineIoOptions options,
            OriginPolicy origins,
            Upgrader upgrader,
            RefusalLog refusals) {
        this.refusals = refusals;
        this.path = StringUtils.trimTrailingCharacter(path, '/');
        this.acceptor = acceptor;
        this.options = options;
        this.origins = origins;
        this.upgrader = upgrader;
        setOrder(-10);
    }

    public boolean matches(HttpServletRequest request) {
        return request.getRequestURI().contains(path)
                && StringUtils.trimTrailingCharacter(
                                ServletRequestPathUtils.parse(request)
                                        .pathWithinApplication()
                                        .value(),
                                '/')
                        .equals(path);
    }

    public int sessionCount() {
        return sessions.size();
    }

    @Override
    protected @Nullable HttpRequestHandler getHandlerInternal(HttpServletRequest request) {
        return matches(request) ? this::serve : null;
    }

    private void serve(HttpServletRequest request, HttpServletResponse response) throws IOException {
        RefusalLog.markReached(request);
        response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        response.setHeader("X-Content-Type-Options", "nosniff");
        try {
            origins.check(request);
            EngineIoError error = route(request, response);
            if (error != null) {
                refusals.add(request, error.toRefusal());
                error.send(response);
            }
        } catch (ResponseStatusException refusal) {
            refusals.add(request, refusal);
            int status = refusal.getStatusCode().value();
            (status == HttpServletResponse.SC_FORBIDDEN ? EngineIoError.FORBIDDEN : EngineIoError.BAD_REQUEST)
                    .send(response, status);
        }
    }

    private @Nullable EngineIoError route(HttpServletRequest request, HttpServletResponse response) throws IOException {
        // Not getParameter(), which would consume a body that is labelled as a form.
        MultiValueMap<String, String> query = UriComponentsBuilder.newInstance()
                .query(request.getQueryString())
                .build()
                .getQueryParams();
        boolean webSocket = "websocket".equals(query.getFirst("transport"));
        if (!webSocket && !"polling".equals(query.getFirst("transport"))) {
            return EngineIoError.UNKNOWN_TRANSPORT;
        }
        if (!"4".equals(query.getFirst("EIO"))) {
            return EngineIoError.UNSUPPORTED_VERSION;
        }
        if (webSocket != "websocket".equalsIgnoreCase(request.getHeader(HttpHeaders.UPGRADE))) {
            return EngineIoError.BAD_REQUEST;
        }
        String sid = query.getFirst("sid");
        if (sid != null) {
            return resume(sid, webSocket, request, response);
        }
        if (!HttpMethod.GET.matches(request.getMethod())) {
            return EngineIoError.BAD_HANDSHAKE_METHOD;
        }
        open(webSocket, request, response);
        return null;
    }

    private void open(boolean webSocket, HttpServletRequest request, HttpServletResponse response) throws IOException {
        byte[] secret = new byte[18];
        random.nextBytes(secret);
        String sid = Base64.getUrlEncoder().encodeToString(secret);
        Frame greeting = Frame.text("0{\"sid\":\"" + sid + "\",\"upgrades\":[" + (webSocket ? "" : "\"websocket\"")
                + "],\"pingInterval\":" + options.pingInterval().toMillis() + ",\"pingTimeout\":"
                + options.pingTimeout().toMillis() + ",\"maxPayload\":" + options.maxPayload() + "}");
        EngineIoSession session = new EngineIoSession(acceptor.owner(request), acceptor.accept(request), options);
        sessions.put(sid, session);
        var unused = session.start().thenAccept(pollExpected -> forget(sid, pollExpected));
        if (stopped) {
            session.end(Closing.SHUTDOWN, Packets.CLOSE);
        }
        if (webSocket) {
            session.write(List.of(greeting), written -> {});
            upgrader.upgrade(request, response, null, new SocketSide(session, options, true, wantsBase64(request)));
        } else {
            answer(response, greeting);
        }
    }

    /** The official client says so under {@code forceBase64}, and where it cannot take binary frames. */
    private static boolean wantsBase64(HttpServletRequest request) {
        return StringUtils.hasLength(request.getParameter("b64"));
    }

    private void forget(String sid, boolean pollExpected) {
        if (pollExpected) {
            awaitingLastPoll.add(sid);
            var unused = options.timer()
                    .schedule(() -> awaitingLastPoll.remove(sid), LAST_POLL.toMillis(), TimeUnit.MILLISECONDS);
        }
        sessions.remove(sid);
    }

    private @Nullable EngineIoError resume(
            String sid, boolean webSocket, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        boolean get = HttpMethod.GET.matches(request.getMethod());
        EngineIoSession session = sessions.get(sid);
        if (session == null || !session.isAlive()) {
            if (!get || webSocket || !awaitingLastPoll.remove(sid)) {
                return EngineIoError.UNKNOWN_SID;
            }
            answer(response, Packets.NOOP);
            return null;
        }
        if (!session.isOwnedBy(acceptor.owner(request))) {
            return EngineIoError.FORBIDDEN;
        }
        Polling polling = session.polling();
        if (webSocket && get) {
            upgrader.upgrade(request, response, null, new SocketSide(session, options, false, wantsBase64(request)));
        } else if (polling != null && get) {
            polling.get(request, response);
        } else if (polling != null && HttpMethod.POST.matches(request.getMethod())) {
            polling.post(request, response);
        } else {
            return EngineIoError.BAD_REQUEST;
        }
        return null;
    }

    private static void answer(HttpServletResponse response, Frame packet) throws IOException {
        response.setContentType(HeldRequest.CONTENT_TYPE);
        response.getOutputStream().write(packet.bytes());
    }

    @Override
    public void start() {
        running = true;
        stopped = false;
    }

    @Override
    public void stop() {
        running = false;
        stopped = true;
        sessions.values().forEach(session -> session.end(Closing.SHUTDOWN, Packets.CLOSE));
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return PHASE;
    }
}
