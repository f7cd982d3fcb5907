package io.github.wscds.internal.transport;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.util.function.Predicate;
import org.springframework.util.ObjectUtils;
import org.springframework.web.filter.OncePerRequestFilter;

/** Turns the redirect to a login page into 401 for handshakes, since a WebSocket client cannot follow it. */
public final class LoginRedirectFilter extends OncePerRequestFilter {

    private final Predicate<HttpServletRequest> handshakes;

    public LoginRedirectFilter(Predicate<HttpServletRequest> handshakes) {
        this.handshakes = handshakes;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        chain.doFilter(request, handshakes.test(request) ? new Unredirected(response) : response);
    }

    private static final class Unredirected extends HttpServletResponseWrapper {

        Unredirected(HttpServletResponse response) {
            super(response);
        }

        @Override
        public void sendRedirect(String location) {
            setStatus(SC_UNAUTHORIZED);
        }
    }

    /** Each transport has its own instance, and one must not make the other skip a request. */
    @Override
    protected String getAlreadyFilteredAttributeName() {
        return ObjectUtils.identityToString(this);
    }
}
