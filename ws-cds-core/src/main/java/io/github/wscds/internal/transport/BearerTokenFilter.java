package io.github.wscds.internal.transport;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.util.ObjectUtils;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.socket.WebSocketHttpHeaders;
import org.springframework.web.util.UriComponentsBuilder;

/**
 * Browsers cannot set headers on a handshake. This moves a token from the subprotocol list, or from the query, to the
 * {@code Authorization} header, where the application's resource server looks for it. Nothing after this filter sees it
 * in its old place, so it stays out of log lines that show a URL or the protocols.
 */
public final class BearerTokenFilter extends OncePerRequestFilter {

    private static final String OFFER = BearerTokenFilter.class.getName() + ".offer";

    private static final String PREFIX = "bearer.";
    private static final String PARAMETER = "access_token";
    private static final String PROTOCOLS = WebSocketHttpHeaders.SEC_WEBSOCKET_PROTOCOL;

    private final Predicate<HttpServletRequest> handshakes;
    private final boolean fromQuery;

    public BearerTokenFilter(Predicate<HttpServletRequest> handshakes, boolean fromQuery) {
        this.handshakes = handshakes;
        this.fromQuery = fromQuery;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        chain.doFilter(handshakes.test(request) ? moveToken(request) : request, response);
    }

    /** Returns the subprotocol that held the token, for when there is no other to echo. */
    public static @Nullable String offer(HttpServletRequest request) {
        return (String) request.getAttribute(OFFER);
    }

    private HttpServletRequest moveToken(HttpServletRequest request) {
        HttpHeaders headers = RequestWithHeaders.headersOf(request);
        List<String> protocols = headers.getValuesAsList(PROTOCOLS);
        Optional<String> offer = protocols.stream()
                .filter(protocol -> protocol.startsWith(PREFIX))
                .findFirst();
        String inQuery = fromQuery && request.getQueryString() != null ? request.getParameter(PARAMETER) : null;
        String token =
                offer.map(protocol -> protocol.substring(PREFIX.length())).orElse(inQuery);
        if (token == null) {
            return request;
        }
        offer.ifPresent(protocol -> request.setAttribute(OFFER, protocol));
        headers.remove(PROTOCOLS);
        protocols.stream()
                .filter(protocol -> !protocol.startsWith(PREFIX))
                .forEach(protocol -> headers.add(PROTOCOLS, protocol));
        // A browser adds remembered Basic credentials by itself. The token is what the page chose.
        headers.setBearerAuth(token);
        return new Moved(request, headers);
    }

    private static final class Moved extends RequestWithHeaders {

        Moved(HttpServletRequest request, HttpHeaders headers) {
            super(request, headers);
        }

        @Override
        public @Nullable String getQueryString() {
            return UriComponentsBuilder.newInstance()
                    .query(super.getQueryString())
                    .replaceQueryParam(PARAMETER)
                    .build()
                    .getQuery();
        }

        @Override
        public Map<String, String[]> getParameterMap() {
            Map<String, String[]> parameters = new LinkedHashMap<>(super.getParameterMap());
            parameters.remove(PARAMETER);
            return parameters;
        }

        @Override
        public Enumeration<String> getParameterNames() {
            return Collections.enumeration(getParameterMap().keySet());
        }

        @Override
        public @Nullable String getParameter(String name) {
            return name.equals(PARAMETER) ? null : super.getParameter(name);
        }

        @Override
        public String @Nullable [] getParameterValues(String name) {
            return getParameterMap().get(name);
        }
    }

    /** Each transport has its own instance, and one must not make the other skip a request. */
    @Override
    protected String getAlreadyFilteredAttributeName() {
        return ObjectUtils.identityToString(this);
    }
}
