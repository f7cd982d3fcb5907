package io.github.wscds.internal.transport;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.server.ResponseStatusException;

/** Keeps pages of other sites from connecting with a visitor's cookies. */
public final class OriginPolicy {

    private final CorsConfiguration allowed = new CorsConfiguration();

    /** Allows the application's own origin, and those that match one of the patterns. */
    public OriginPolicy(List<String> patterns) {
        allowed.setAllowedOriginPatterns(patterns);
    }

    /**
     * Checks a request. One without an {@code Origin} does not come from a page, and passes.
     *
     * @throws ResponseStatusException with 403 for a foreign origin
     */
    public void check(HttpServletRequest request) {
        if (!allows(request)) {
            throw refusal(request);
        }
    }

    public static Refusal refusal(HttpServletRequest request) {
        return new Refusal(HttpStatus.FORBIDDEN, "This origin is not in ws-cds.allowed-origins", remedy(request));
    }

    static String remedy(HttpServletRequest request) {
        return "If the page at "
                + RefusalLog.quote(requireNonNullElse(request.getHeader(HttpHeaders.ORIGIN), "another site"))
                + " is yours, add it to ws-cds.allowed-origins. Behind a proxy that rewrites the Host header, set server.forward-headers-strategy.";
    }

    public boolean allows(HttpServletRequest request) {
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        // An image or a script of another site sends no Origin, but says where it comes from.
        return origin == null
                ? !"cross-site".equals(request.getHeader("Sec-Fetch-Site"))
                : isOwn(origin, request) || allowed.checkOrigin(origin) != null;
    }

    private static boolean isOwn(String origin, HttpServletRequest request) {
        String site = request.getScheme() + "://" + request.getServerName();
        int defaultPort = "https".equals(request.getScheme()) ? 443 : 80;
        String own = request.getServerPort() == defaultPort ? site : site + ":" + request.getServerPort();
        // A proxy that ends TLS passes the Host on over plain HTTP. A page cannot choose that header.
        return origin.equalsIgnoreCase(own)
                || origin.equalsIgnoreCase("https://" + request.getHeader(HttpHeaders.HOST));
    }
}
