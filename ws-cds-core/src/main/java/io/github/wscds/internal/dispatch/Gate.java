package io.github.wscds.internal.dispatch;

import io.github.wscds.WsHandshake;
import io.github.wscds.WsIdentifierResolver;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.identity.Callers;
import io.github.wscds.internal.identity.Login;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.limit.Limits;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.util.StringUtils;
import org.springframework.web.server.ResponseStatusException;

/** Decides at the handshake who a client is, and whether it may use a service. */
public final class Gate {

    private final Callers callers;
    private final WsIdentifierResolver identifiers;
    private final Limits.Names limits;
    private final LimitMonitor monitor;

    public Gate(
            Callers callers, @Nullable WsIdentifierResolver identifiers, Limits.Names limits, LimitMonitor monitor) {

        this.callers = callers;
        this.identifiers = identifiers != null
                ? identifiers
                : (user, handshake) -> handshake.query().getFirst("id");
        this.limits = limits;
        this.monitor = monitor;
    }

    /**
     * Identifies the client of a request.
     *
     * @throws ResponseStatusException if it may not connect
     */
    Peer admit(Set<String> requires, HttpServletRequest request) {
        Login login = callers.security().login(request);
        authorize(requires, login);
        WsHandshake handshake = Handshake.of(request);
        String tenant = callers.tenantOf(login.user(), handshake.headers());
        if (tenant == null && callers.hasTenants()) {
            throw new ResponseStatusException(HttpStatus.FORBIDDEN, "The tenant is unknown");
        }
        String identifier = identifiers.resolve(login.user(), handshake);
        if (identifier != null && identifier.length() > limits.length()) {
            monitor.exceeded(Limit.NAME_LENGTH, "A handshake", "it is refused");
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "The identifier is longer than " + limits.length() + " characters");
        }
        return new Peer(handshake, login, tenant, StringUtils.hasLength(identifier) ? identifier : null);
    }

    private static void authorize(Set<String> requires, Login login) {
        if (requires.contains(WsService.ANYONE)) {
            return;
        }
        if (login.user() == null) {
            throw new ResponseStatusException(HttpStatus.UNAUTHORIZED, "This service needs a login");
        }
        if (!requires.contains(WsService.AUTHENTICATED) && Collections.disjoint(requires, login.roles())) {
            throw new ResponseStatusException(HttpStatus.FORBIDDEN, "The user has none of the roles for this service");
        }
    }
}
