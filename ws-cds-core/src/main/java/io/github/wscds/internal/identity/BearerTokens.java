package io.github.wscds.internal.identity;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.HttpServletRequest;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.AuthenticationManagerResolver;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.core.ClaimAccessor;
import org.springframework.security.oauth2.core.OAuth2Token;
import org.springframework.security.oauth2.server.resource.InvalidBearerTokenException;
import org.springframework.security.oauth2.server.resource.authentication.AbstractOAuth2TokenAuthenticationToken;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.oauth2.server.resource.web.authentication.BearerTokenAuthenticationFilter;
import org.springframework.security.web.SecurityFilterChain;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.MissingNode;

/** Finds the part of the application's resource-server set-up that would check a request's bearer token. */
public final class BearerTokens implements SpringSecurity.Tokens {

    /** The filter has no getter for it, and it is the only way to reach the application's own decoder and converter. */
    public static final String RESOLVER_FIELD = "authenticationManagerResolver";

    private final Supplier<List<SecurityFilterChain>> chains;

    public BearerTokens(Supplier<List<SecurityFilterChain>> chains) {
        this.chains = chains;
    }

    @Override
    public @Nullable Instant expiry(Authentication authentication, String raw) {
        // A converter may have put the token in either place.
        return Stream.of(authentication.getCredentials(), authentication.getPrincipal())
                .filter(OAuth2Token.class::isInstance)
                .findFirst()
                .map(token -> ((OAuth2Token) token).getExpiresAt())
                .orElseGet(() -> claimedExpiry(raw));
    }

    @Override
    public Map<String, Object> lastingClaims(Authentication authentication) {
        Map<String, Object> claims = new HashMap<>();
        Stream.of(authentication.getCredentials(), authentication.getPrincipal())
                .filter(ClaimAccessor.class::isInstance)
                .forEach(token -> claims.putAll(((ClaimAccessor) token).getClaims()));
        claims.keySet().removeAll(Set.of("exp", "iat", "nbf", "jti"));
        return claims;
    }

    /** A converter may have dropped the token. It has been verified, and its claim can only shorten a connection. */
    private static @Nullable Instant claimedExpiry(String jwt) {
        String[] parts = jwt.split("\\.", -1);
        try {
            JsonNode exp = parts.length == 3
                    ? JsonMapper.shared()
                            .readTree(Base64.getUrlDecoder().decode(parts[1]))
                            .path("exp")
                    : MissingNode.getInstance();
            return exp.isNumber() ? Instant.ofEpochSecond(exp.numberValue().longValue()) : null;
        } catch (IllegalArgumentException | JacksonException | DateTimeException opaque) {
            return null;
        }
    }

    @Override
    public @Nullable Function<String, Authentication> checkFor(HttpServletRequest request) {
        Optional<BearerTokenAuthenticationFilter> filter = SecurityFilters.find(
                        chains.get().stream(), request, BearerTokenAuthenticationFilter.class)
                .findFirst();
        if (filter.isEmpty()) {
            return null;
        }
        @SuppressWarnings("unchecked") // That is the field's type.
        AuthenticationManagerResolver<HttpServletRequest> resolver = (AuthenticationManagerResolver<HttpServletRequest>)
                new DirectFieldAccessor(filter.get()).getPropertyValue(RESOLVER_FIELD);
        AuthenticationManager manager = requireNonNull(resolver).resolve(request);
        return token -> withoutProof(manager.authenticate(new BearerTokenAuthenticationToken(token)));
    }

    /** A token that is bound to a key or a certificate needs a proof, which only an HTTP request can carry. */
    private static Authentication withoutProof(Authentication authentication) {
        if (authentication instanceof AbstractOAuth2TokenAuthenticationToken<?> token
                && token.getTokenAttributes().containsKey("cnf")) {
            throw new InvalidBearerTokenException("The token is bound to a key");
        }
        return authentication;
    }
}
