package io.github.wscds.internal.transport;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.Predicate;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;

/** Logs the handshakes that are refused before they reach ws-cds, above all by the security filter chain. */
public final class RefusalFilter implements Filter {

    private final Predicate<HttpServletRequest> handshakes;
    private final Predicate<HttpServletRequest> stripped;
    private final OriginPolicy origins;
    private final RefusalLog log;

    /** A stripped request is one that would be a handshake if it still had its {@code Upgrade} header. */
    public RefusalFilter(
            Predicate<HttpServletRequest> handshakes,
            Predicate<HttpServletRequest> stripped,
            OriginPolicy origins,
            RefusalLog log) {
        this.handshakes = handshakes;
        this.stripped = stripped;
        this.origins = origins;
        this.log = log;
    }

    @Override
    public void doFilter(ServletRequest plainRequest, ServletResponse plainResponse, FilterChain chain)
            throws ServletException, IOException {
        HttpServletRequest request = (HttpServletRequest) plainRequest;
        chain.doFilter(request, plainResponse);
        if (request.isAsyncStarted() || request.getDispatcherType() != DispatcherType.REQUEST) {
            return;
        }
        int status = ((HttpServletResponse) plainResponse).getStatus();
        if (status < 300 || RefusalLog.hasReached(request)) {
            return;
        }
        HttpStatus known = requireNonNullElse(HttpStatus.resolve(status), HttpStatus.BAD_REQUEST);
        if (handshakes.test(request)) {
            log.add(request, explain(known, request, (HttpServletResponse) plainResponse));
        } else if (stripped.test(request)) {
            log.add(request, new Refusal(known, "The Upgrade header is missing", Refusal.PROXY));
        } else if (known == HttpStatus.NOT_FOUND && ExtendedConnectFilter.asksForSocket(request)) {
            log.add(request, new Refusal(known, "No service has this path", Refusal.PATHS));
        }
    }

    private Refusal explain(HttpStatus status, HttpServletRequest request, HttpServletResponse response) {
        String origin =
                origins.allows(request) ? "" : " Its origin is not allowed either. " + OriginPolicy.remedy(request);
        // The challenge is not logged, as a decoder's message may quote the token.
        String challenge = String.valueOf(response.getHeader(HttpHeaders.WWW_AUTHENTICATE));
        if (status == HttpStatus.UNAUTHORIZED && challenge.contains("invalid_token")) {
            return new Refusal(
                    status,
                    challenge.contains("expired")
                            ? Closing.EXPIRED.reason()
                            : "The resource server has rejected the token",
                    "Have the client fetch a new one from the issuer that the application trusts." + origin);
        }
        if (status == HttpStatus.UNAUTHORIZED
                && String.valueOf(request.getQueryString()).contains("access_token=")) {
            return new Refusal(
                    status,
                    "No login was found beside a token in the query",
                    "Set ws-cds.security.query-token=true, or send it as the subprotocol bearer.<token>." + origin);
        }
        if (status == HttpStatus.UNAUTHORIZED) {
            return new Refusal(
                    status,
                    "The security filter chain found no valid login",
                    Refusal.LOGIN
                            + " For anonymous clients, permit the path in the chain, and set requires = WsService.ANYONE."
                            + origin);
        }
        return new Refusal(
                status,
                "A filter of the application has answered " + status.getReasonPhrase(),
                "Check its rules for this path, and its CORS settings. logging.level.org.springframework.security=TRACE shows which rule it was."
                        + origin);
    }
}
