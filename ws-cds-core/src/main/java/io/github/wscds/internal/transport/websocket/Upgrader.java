package io.github.wscds.internal.transport.websocket;

import io.github.wscds.internal.transport.BearerTokenFilter;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.ExtendedConnectFilter;
import io.github.wscds.internal.transport.LinkListener;
import io.github.wscds.internal.transport.Refusal;
import io.github.wscds.internal.transport.RequestWithHeaders;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.util.Assert;
import org.springframework.web.socket.WebSocketHttpHeaders;

/** Upgrades a request to a WebSocket connection in the way of the container that it arrived in. */
public final class Upgrader {

    private static final String TOMCAT_CONTAINER = "org.apache.tomcat.websocket.server.WsServerContainer";
    private static final String JETTY_ATTRIBUTE = "org.eclipse.jetty.websocket.api.WebSocketContainer";

    private final LinkOptions options;

    public Upgrader(LinkOptions options) {
        this.options = options;
    }

    /**
     * Upgrades a request that has been admitted. The listener is closed if that fails.
     *
     * @param subprotocol one that the client offered, or null
     */
    public void upgrade(
            HttpServletRequest request,
            HttpServletResponse response,
            @Nullable String subprotocol,
            LinkListener listener)
            throws IOException {
        boolean upgraded = false;
        try {
            checkProtocol(request, response);
            // A browser fails the connection unless one of its offers is echoed, and Jetty echoes only what it sees
            // offered.
            String bearer = subprotocol == null ? BearerTokenFilter.offer(request) : null;
            HttpServletRequest sent = ExtendedConnectFilter.withOwnMethod(request);
            upgraded = bearer == null
                    ? handOver(sent, response, subprotocol, listener)
                    : handOver(
                            RequestWithHeaders.of(sent, WebSocketHttpHeaders.SEC_WEBSOCKET_PROTOCOL, bearer),
                            response,
                            bearer,
                            listener);
        } finally {
            if (!upgraded) {
                listener.closed(Closing.BROKEN);
            }
        }
    }

    /** The containers check this too, but not all of them answer with a client error. */
    private static void checkProtocol(HttpServletRequest request, HttpServletResponse response) {
        if (!"13".equals(request.getHeader(WebSocketHttpHeaders.SEC_WEBSOCKET_VERSION))) {
            response.setHeader(WebSocketHttpHeaders.SEC_WEBSOCKET_VERSION, "13");
            throw new Refusal(HttpStatus.UPGRADE_REQUIRED, "Only WebSocket version 13 is supported", Refusal.PROXY);
        }
        if (request.getHeader(WebSocketHttpHeaders.SEC_WEBSOCKET_KEY) == null
                && !ExtendedConnectFilter.wasConnect(request)) {
            throw new Refusal(HttpStatus.BAD_REQUEST, "The Sec-WebSocket-Key header is missing", Refusal.PROXY);
        }
    }

    private boolean handOver(
            HttpServletRequest request,
            HttpServletResponse response,
            @Nullable String subprotocol,
            LinkListener listener)
            throws IOException {
        // Ask the running container, as the class path may hold more than one.
        ServletContext context = request.getServletContext();
        if (context.getAttribute(JETTY_ATTRIBUTE) != null) {
            return new JettyLink(listener, options).upgrade(request, response, subprotocol);
        }
        Object container = context.getAttribute("jakarta.websocket.server.ServerContainer");
        Assert.state(container != null, "The servlet container does not support WebSocket");
        return container.getClass().getName().equals(TOMCAT_CONTAINER)
                ? TomcatLink.create(listener, options).upgrade(container, request, response, subprotocol)
                : new JakartaLink(listener, options).upgrade(container, request, response, subprotocol);
    }
}
