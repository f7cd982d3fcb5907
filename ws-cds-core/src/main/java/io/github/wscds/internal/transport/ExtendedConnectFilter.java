package io.github.wscds.internal.transport;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.IOException;
import java.util.function.Predicate;
import org.springframework.http.HttpHeaders;
import org.springframework.web.socket.WebSocketHttpHeaders;
import org.springframework.web.util.WebUtils;

/**
 * Over HTTP/2 a browser opens a WebSocket with CONNECT (RFC 8441). This shows such a request as the GET that it would be over
 * HTTP/1.1, because Spring Security's firewall and its CSRF protection refuse CONNECT, and its URL rules may name GET.
 */
public final class ExtendedConnectFilter implements Filter {

    private final Predicate<HttpServletRequest> handshakes;

    public ExtendedConnectFilter(Predicate<HttpServletRequest> handshakes) {
        this.handshakes = handshakes;
    }

    /** Tells whether a request asks for a WebSocket, in either way. */
    public static boolean asksForSocket(HttpServletRequest request) {
        return isConnect(request) || "websocket".equalsIgnoreCase(request.getHeader(HttpHeaders.UPGRADE));
    }

    /** Tells whether a handshake has come as CONNECT, which has no key. */
    public static boolean wasConnect(HttpServletRequest request) {
        return WebUtils.getNativeRequest(request, AsGet.class) != null;
    }

    /** Returns a handshake with the method that it came with, by which the container chooses how to upgrade it. */
    public static HttpServletRequest withOwnMethod(HttpServletRequest request) {
        if (!wasConnect(request)) {
            return request;
        }
        return new HttpServletRequestWrapper(request) {
            @Override
            public String getMethod() {
                return "CONNECT";
            }
        };
    }

    /** The servlet API does not show {@code :protocol}. The container checks that when it upgrades. */
    private static boolean isConnect(HttpServletRequest request) {
        return "CONNECT".equals(request.getMethod())
                && !request.getProtocol().startsWith("HTTP/1")
                && request.getHeader(WebSocketHttpHeaders.SEC_WEBSOCKET_VERSION) != null;
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        AsGet asGet = request instanceof HttpServletRequest http && isConnect(http) ? new AsGet(http) : null;
        chain.doFilter(asGet != null && handshakes.test(asGet) ? asGet : request, response);
    }

    private static final class AsGet extends RequestWithHeaders {

        AsGet(HttpServletRequest request) {
            super(request, withUpgrade(headersOf(request)));
        }

        private static HttpHeaders withUpgrade(HttpHeaders headers) {
            headers.setUpgrade("websocket");
            return headers;
        }

        @Override
        public String getMethod() {
            return "GET";
        }
    }
}
