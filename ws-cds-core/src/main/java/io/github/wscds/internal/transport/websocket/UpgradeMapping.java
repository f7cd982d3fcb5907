package io.github.wscds.internal.transport.websocket;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.internal.transport.Acceptor;
import io.github.wscds.internal.transport.BearerTokenFilter;
import io.github.wscds.internal.transport.OriginPolicy;
import io.github.wscds.internal.transport.RefusalLog;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.ServletServerHttpRequest;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.handler.AbstractHandlerMapping;
import org.springframework.web.socket.WebSocketHttpHeaders;
import org.springframework.web.util.ServletRequestPathUtils;

/** Routes WebSocket upgrade requests for a service's path, and leaves all other requests to the application. */
public final class UpgradeMapping extends AbstractHandlerMapping {

    private final Acceptor acceptor;
    private final OriginPolicy origins;
    private final Upgrader upgrader;
    private final RefusalLog refusals;

    public UpgradeMapping(Acceptor acceptor, OriginPolicy origins, Upgrader upgrader, RefusalLog refusals) {
        this.refusals = refusals;
        this.acceptor = acceptor;
        this.origins = origins;
        this.upgrader = upgrader;
        // Ahead of controllers and router functions, which may serve the same path over plain HTTP.
        setOrder(-10);
    }

    /** Tells whether a request is a WebSocket handshake for one of the services. */
    public boolean matches(HttpServletRequest request) {
        return "websocket".equalsIgnoreCase(request.getHeader(HttpHeaders.UPGRADE))
                && HttpMethod.GET.matches(request.getMethod())
                && acceptor.serves(path(request));
    }

    /** Tells whether a request is a handshake for one of the services that has lost its {@code Upgrade} header on the way. */
    public boolean isStripped(HttpServletRequest request) {
        return request.getHeader(WebSocketHttpHeaders.SEC_WEBSOCKET_KEY) != null
                && request.getHeader(HttpHeaders.UPGRADE) == null
                && acceptor.serves(path(request));
    }

    @Override
    protected @Nullable HttpRequestHandler getHandlerInternal(HttpServletRequest request) {
        return matches(request) ? this::handshake : null;
    }

    private void handshake(HttpServletRequest request, HttpServletResponse response) throws IOException {
        RefusalLog.markReached(request);
        try {
            origins.check(request);
            List<String> offered = new ServletServerHttpRequest(request)
                    .getHeaders()
                    .getValuesAsList(WebSocketHttpHeaders.SEC_WEBSOCKET_PROTOCOL);
            Acceptor.Admission admission = acceptor.accept(path(request), request, offered);
            if (admission.subprotocol() == null && !offered.isEmpty() && BearerTokenFilter.offer(request) == null) {
                refusals.addUnknownSubprotocols(request, offered);
            }
            upgrader.upgrade(request, response, admission.subprotocol(), admission.listener());
        } catch (ResponseStatusException refusal) {
            refusals.add(request, refusal);
            // Not sendError(): the error page may itself need a login, which would replace the status.
            response.setStatus(refusal.getStatusCode().value());
            response.setContentType("text/plain;charset=UTF-8");
            response.getWriter().println(requireNonNullElse(refusal.getReason(), ""));
        }
    }

    private static String path(HttpServletRequest request) {
        return ServletRequestPathUtils.parse(request).pathWithinApplication().value();
    }
}
