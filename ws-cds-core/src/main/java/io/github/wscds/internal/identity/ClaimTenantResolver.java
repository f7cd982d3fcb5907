package io.github.wscds.internal.identity;

import io.github.wscds.WsTenantResolver;
import java.security.Principal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.core.ClaimAccessor;

/** Reads the tenant from a claim of the user's token: a JWT, an introspected token or an OpenID Connect login. */
public final class ClaimTenantResolver implements WsTenantResolver {

    private final String claim;

    public ClaimTenantResolver(String claim) {
        this.claim = claim;
    }

    @Override
    public @Nullable String resolve(@Nullable Principal user, HttpHeaders headers) {
        if (!(user instanceof Authentication authentication)) {
            return null;
        }
        // A converter may have replaced the principal, in which case the token is still the credentials.
        for (Object holder : Arrays.asList(authentication.getPrincipal(), authentication.getCredentials())) {
            if (holder instanceof ClaimAccessor token) {
                Object value = token.getClaims().get(claim);
                return value instanceof String || value instanceof Number ? value.toString() : null;
            }
        }
        return null;
    }
}
