package io.github.wscds.internal.transport.engineio;

import io.github.wscds.internal.transport.OriginPolicy;
import io.github.wscds.internal.transport.RefusalLog;
import io.github.wscds.internal.transport.RequestWithHeaders;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.springframework.http.HttpHeaders;
import org.springframework.web.cors.CorsUtils;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Prepares Engine.IO's requests, and no others, for the security filter chain: answers CORS, and exempts them from the
 * CSRF token. They need none, since a POST must carry the secret session id and pass the origin check.
 */
public final class PollingFilter extends OncePerRequestFilter {

    private final Predicate<HttpServletRequest> requests;
    private final OriginPolicy origins;
    private final RefusalLog refusals;
    private final Consumer<HttpServletRequest> skipCsrf;

    public PollingFilter(
            Predicate<HttpServletRequest> requests,
            OriginPolicy origins,
            RefusalLog refusals,
            Consumer<HttpServletRequest> skipCsrf) {
        this.requests = requests;
        this.origins = origins;
        this.refusals = refusals;
        this.skipCsrf = skipCsrf;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        if (!requests.test(request)) {
            chain.doFilter(request, response);
            return;
        }
        if (!origins.allows(request)) {
            refusals.add(request, OriginPolicy.refusal(request));
            EngineIoError.FORBIDDEN.send(response);
            return;
        }
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        response.addHeader(HttpHeaders.VARY, HttpHeaders.ORIGIN);
        if (origin != null) {
            response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, origin);
            response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_CREDENTIALS, "true");
        }
        if (CorsUtils.isPreFlightRequest(request)) {
            response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_METHODS, "GET, POST");
            response.setHeader(
                    HttpHeaders.ACCESS_CONTROL_ALLOW_HEADERS,
                    request.getHeader(HttpHeaders.ACCESS_CONTROL_REQUEST_HEADERS));
            response.setHeader(HttpHeaders.ACCESS_CONTROL_MAX_AGE, "1800");
            response.setStatus(HttpServletResponse.SC_NO_CONTENT);
            return;
        }
        skipCsrf.accept(request);
        // Marked as a script's request, a poll is not remembered as the page to return to after a login.
        chain.doFilter(RequestWithHeaders.of(request, "X-Requested-With", "XMLHttpRequest"), response);
    }
}
