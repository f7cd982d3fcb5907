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
import io.github.wscds.internal.session.HttpSessions;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Refusal;
import io.github.wscds.internal.transport.RefusalLog;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Instant;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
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
    private final HttpSessions sessions;

    public Gate(
            Callers callers,
            @Nullable WsIdentifierResolver identifiers,
            Limits.Names limits,
            LimitMonitor monitor,
            KeptValues kept,
            HttpSessions sessions) {
        this.sessions = sessions;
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
        Handshake handshake = Handshake.of(request, kept);
        Login login = security.login(request);
        return new Visitor(
                handshake, login, security.tokenCheck(request), sessions.bind(request, login, handshake.headers()));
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
            throw new Refusal(
                    HttpStatus.FORBIDDEN,
                    "The tenant is unknown",
                    "The WsTenantResolver, or the claim that ws-cds.tenant.claim names, gives none for the user "
                            + RefusalLog.quote(login.name()) + ".");
        }
        String identifier = identifiers.resolve(login.user(), handshake);
        if (identifier != null && identifier.length() > limits.length()) {
            monitor.exceeded(Limit.NAME_LENGTH, "The identifier of a handshake", "it is refused");
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "The identifier is longer than " + limits.length() + " characters");
        }
        return new Peer(visitor, tenant, StringUtils.hasLength(identifier) ? identifier : null);
    }

    /** Returns the login of a connection's new token. A refusal changes nothing, unless it shows that the user has lost access. */
    public Login renew(String path, Peer peer, Set<String> requires, String token) {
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
        if (hasLostPath(path, peer.visitor(), login)) {
            throw new WsCloseException(1008, "Access denied");
        }
        return login;
    }

    /** The URL rules are asked without the request, so a refusal counts only if they would let the first login in. */
    private boolean hasLostPath(String path, Visitor visitor, Login now) {
        Login first = visitor.login();
        String address = visitor.handshake().remoteAddress();
        try {
            return !callers.security().permits(now, path, address)
                    && callers.security().permits(first, path, address);
        } catch (UnsupportedOperationException needsTheRequest) {
            // Such a rule may be the one that let the client in, so it has to come again if it has lost any role.
            return !now.roles().containsAll(first.roles());
        }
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
            throw new Refusal(
                    HttpStatus.UNAUTHORIZED,
                    Closing.EXPIRED.reason(),
                    "Have the client fetch a new one before it connects.");
        }
        if (requires.contains(WsService.ANYONE)) {
            return;
        }
        if (login.user() == null) {
            throw new Refusal(
                    HttpStatus.UNAUTHORIZED,
                    "This service needs a login",
                    Refusal.LOGIN + " For anonymous clients, set requires = WsService.ANYONE.");
        }
        if (!requires.contains(WsService.AUTHENTICATED) && Collections.disjoint(requires, login.roles())) {
            throw new Refusal(
                    HttpStatus.FORBIDDEN,
                    "The user has none of the roles for this service",
                    roleRemedy(requires, login));
        }
    }

    private static String roleRemedy(Set<String> requires, Login login) {
        String facts = "It requires one of " + new TreeSet<>(requires) + ", and the user "
                + RefusalLog.quote(login.name()) + " has " + RefusalLog.quote(new TreeSet<>(login.roles())) + ". ";
        for (String required : requires) {
            for (String role : new TreeSet<>(login.roles())) {
                if (role.equalsIgnoreCase(required)) {
                    return facts + "Roles are case-sensitive: write requires = " + RefusalLog.quote(role) + ".";
                }
            }
        }
        return facts
                + "Grant one of them. For an authority with a prefix such as SCOPE_, set ws-cds.security.role-prefixes.";
    }
}
