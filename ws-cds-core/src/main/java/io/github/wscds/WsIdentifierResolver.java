package io.github.wscds;

import java.security.Principal;
import org.jspecify.annotations.Nullable;

/** Chooses the identifier of each connection. With a bean of this type, the {@code id} query parameter is not used. */
@FunctionalInterface
public interface WsIdentifierResolver {

    /**
     * Returns the identifier, or null for none.
     *
     * @param user the user, or null for an anonymous request
     */
    @Nullable String resolve(@Nullable Principal user, WsHandshake handshake);
}
