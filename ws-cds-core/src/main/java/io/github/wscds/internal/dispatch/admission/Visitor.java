package io.github.wscds.internal.dispatch.admission;

import io.github.wscds.WsHandshake;
import io.github.wscds.internal.identity.Login;
import io.github.wscds.internal.session.SessionWatch;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What an HTTP request tells of a client, kept for when that request is over.
 *
 * @param tokenCheck how the application checks a bearer token, or null if it takes none
 * @param session tells of the end of its HTTP session
 */
public record Visitor(
        WsHandshake handshake, Login login, @Nullable Function<String, Login> tokenCheck, SessionWatch session) {

    public Visitor with(Login other) {
        return new Visitor(handshake, other, tokenCheck, session);
    }
}
