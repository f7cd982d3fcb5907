package io.github.wscds.internal.dispatch.admission;

import io.github.wscds.WsHandshake;
import io.github.wscds.internal.identity.Login;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What an HTTP request tells of a client, kept for when that request is over.
 *
 * @param tokenCheck how the application checks a bearer token, or null if it takes none
 * @param session a stand-in for the id of its HTTP session, or null if it has none
 */
public record Visitor(
        WsHandshake handshake,
        Login login,
        @Nullable Function<String, Login> tokenCheck,
        @Nullable String session) {

    public Visitor with(Login other) {
        return new Visitor(handshake, other, tokenCheck, session);
    }
}
