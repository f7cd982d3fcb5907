package io.github.wscds.internal.identity;

import java.security.Principal;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the security filter chain found out about a request.
 *
 * @param user the user, or null if the request is anonymous
 * @param roles every name by which the user's roles can be asked for
 * @param authentication what handlers see in the security context, which for an anonymous request may be a placeholder
 * @param expiresAt when its token expires, or null
 */
public record Login(
        @Nullable Principal user,
        Set<String> roles,
        @Nullable Principal authentication,
        @Nullable Instant expiresAt) {

    public @Nullable String name() {
        return user == null ? null : user.getName();
    }
}
