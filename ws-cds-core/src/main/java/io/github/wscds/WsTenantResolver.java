package io.github.wscds;

import java.security.Principal;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/**
 * Finds the tenant of a request. A bean of this type turns tenants on: events then reach only connections of the tenant
 * that they were emitted for. It is asked at each handshake, and whenever an HTTP request emits.
 */
@FunctionalInterface
public interface WsTenantResolver {

    /**
     * Returns the tenant. Null or empty text refuses the handshake with 403, or makes the emit throw.
     *
     * @param user the user, or null for an anonymous request
     * @param headers the request headers, which the client chooses unless a proxy overwrites them
     */
    @Nullable String resolve(@Nullable Principal user, HttpHeaders headers);
}
