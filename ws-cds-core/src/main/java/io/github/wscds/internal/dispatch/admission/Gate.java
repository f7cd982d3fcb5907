package io.github.wscds.internal.dispatch.admission;

import static java.util.Objects.requireNonNull;

import io.github.wscds.WsCloseException;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.WsHandshake;
import io.github.wscds.WsIdentifierResolver;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.identity.Callers;
import io.github.wscds.internal.identity.KeptValues;
import io.github.wscds.internal.identity.Login;
import io.github.wscds.internal.identity.Security;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.limit.Limits;
import io.github.wscds.internal.transport.Closing;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Instant;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;
import org.springframework.web.server.ResponseStatusException;

/** Decides at the handshake who a client is, and whether it may use a service. */
public final class Gate {

    private final Callers callers;
    private final WsIdentifierResolver identifiers;
    private final Limits.Names limits;
    private final LimitMonitor monitor;
    private final KeptValues kept;

    public Gate(
            Callers callers,
            @Nullable WsIdentifierResolver identifiers,
            Limits.Names limits,
            LimitMonitor monitor,
            KeptValues kept) {
        this.kept = kept;
        this.callers = callers;
        this.identifiers = identifiers != null
                ? identifiers
                : (user, handshake) -> handshake.query().getFirst("id");
        this.limits = limits;
        this.monitor = monitor;
    }

    /** Reads a request, on its own thread. */
    public Visitor identify(HttpServletRequest request) {
        Security security = callers.security();
        return new Visitor(
                Handshake.of(request, kept),
                security.login(request),
                security.tokenCheck(request),
                HttpSessions.bind(request));
    }

    /**
     * Lets a visitor in.
     *
     * @throws ResponseStatusException if it may not connect
     */
    public Peer admit(String path, Set<String> requires, Visitor visitor) {
        Login login = visitor.login();
        WsHandshake handshake = visitor.handshake();
        monitor.listeners().tell(listener -> listener.onUpgrade(path, handshake));
        authorize(requires, login);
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
        return new Peer(visitor, tenant, StringUtils.hasLength(identifier) ? identifier : null);
    }

    /** Returns the login of a connection's new token. A refusal changes nothing, unless it shows that the user has lost access. */
    public Login renew(Peer peer, Set<String> requires, String token) {
        Login login = check(peer.visitor(), token);
        if (!Objects.equals(login.name(), peer.visitor().login().name())
                || !Objects.equals(
                        callers.tenantOf(login.user(), peer.handshake().headers()), peer.tenant())) {
            throw new WsException(WsErrorCode.PERMISSION_DENIED, "The token is of another user or tenant");
        }
        try {
            authorize(requires, login);
        } catch (ResponseStatusException ex) {
            throw new WsCloseException(1008, requireNonNull(ex.getReason()));
        }
        return login;
    }

    public Login check(Visitor visitor, String token) {
        if (visitor.tokenCheck() == null) {
            throw new WsException(WsErrorCode.UNAUTHENTICATED, "This application takes no bearer tokens");
        }
        try {
            Assert.hasText(token, "No token");
            return visitor.tokenCheck().apply(token);
        } catch (RuntimeException ex) {
            // The cause is dropped, as the message of a decoder may quote the token.
            throw new WsException(WsErrorCode.UNAUTHENTICATED, "The token is not valid");
        }
    }

    public static void authorize(Set<String> requires, Login login) {
        if (login.expiresAt() != null && login.expiresAt().isBefore(Instant.now())) {
            throw new ResponseStatusException(HttpStatus.UNAUTHORIZED, Closing.EXPIRED.reason());
        }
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
