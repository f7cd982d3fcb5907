package io.github.wscds.internal.dispatch;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.wscds.WsException;
import io.github.wscds.internal.dispatch.admission.Peer;
import io.github.wscds.internal.dispatch.admission.Visitor;
import io.github.wscds.internal.dispatch.connection.Connection;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.dispatch.conversation.Collaborators;
import io.github.wscds.internal.dispatch.conversation.EventConversation;
import io.github.wscds.internal.dispatch.resume.Resumption;
import io.github.wscds.internal.dispatch.resume.SocketIoRecovery;
import io.github.wscds.internal.dispatch.service.Service;
import io.github.wscds.internal.dispatch.service.Services;
import io.github.wscds.internal.identity.Callers;
import io.github.wscds.internal.identity.Login;
import io.github.wscds.internal.recovery.Journal;
import io.github.wscds.internal.support.Digests;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Refusal;
import io.github.wscds.internal.transport.RefusalLog;
import io.github.wscds.internal.transport.socketio.Lobby;
import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Admits Socket.IO's clients: the HTTP handshake says who one is, and each service that it joins decides for itself. */
public final class SocketIoHost implements Lobby.Host {

    private static final Log logger = LogFactory.getLog(SocketIoHost.class);

    private final Services services;
    private final Engine engine;
    private final Collaborators shared;
    private final RefusalLog refusals;

    public SocketIoHost(Services services, Engine engine, Collaborators shared, RefusalLog refusals) {
        this.refusals = refusals;
        this.services = services;
        this.engine = engine;
        this.shared = shared;
    }

    @Override
    public String owner(HttpServletRequest request) {
        Callers callers = shared.callers();
        Principal user = callers.security().currentUser(request);
        return user == null ? "" : Digests.of(List.of(user.getName(), requireNonNullElse(callers.tenant(), "")));
    }

    @Override
    public Lobby enter(HttpServletRequest request, Consumer<Closing> eviction) {
        engine.checkRunning();
        Visitor visitor = shared.gate().identify(request);
        // The whole session ends at a logout, or its client could join again with the login that it came with.
        Runnable release = visitor.session().start(eviction);
        return new Lobby() {
            private final Map<String, Connection> latest = new HashMap<>();

            @Override
            public @Nullable Joined join(String namespace, JsonNode auth) {
                Service service = services.service(namespace);
                if (service == null) {
                    refusals.add(
                            namespace,
                            new Refusal(
                                    HttpStatus.NOT_FOUND, "No service has this Socket.IO namespace", Refusal.PATHS));
                    return null;
                }
                try {
                    return SocketIoHost.this.join(service, visitor, auth, latest);
                } catch (ResponseStatusException refusal) {
                    refusals.add(namespace, refusal);
                    throw refusal;
                } catch (RuntimeException ex) {
                    logger.error("A Socket.IO client could not be admitted to " + namespace, ex);
                    throw new ResponseStatusException(HttpStatus.INTERNAL_SERVER_ERROR, "Internal error", ex);
                }
            }

            @Override
            public void leave() {
                release.run();
            }
        };
    }

    /** Leaving and joining again must bring back neither roles that a renewal took away, nor a full message bucket. */
    private Lobby.Joined join(Service service, Visitor first, JsonNode auth, Map<String, Connection> latest) {
        Connection previous = latest.get(service.path());
        Visitor visitor = withToken(previous == null ? first : first.with(previous.login()), auth);
        Peer peer = shared.gate().admit(service.path(), service.model().requires(), visitor);
        // The filter chain has only seen Socket.IO's own path.
        if (!shared.callers()
                .security()
                .permits(visitor.login(), service.path(), visitor.handshake().remoteAddress())) {
            throw new Refusal(
                    visitor.login().user() == null ? HttpStatus.UNAUTHORIZED : HttpStatus.FORBIDDEN,
                    "Access denied",
                    "The security filter chain's rules for the service's path apply to a Socket.IO namespace too.");
        }
        Journal journal = shared.history().journal(service.path());
        SocketIoRecovery recovery =
                journal == null ? null : new SocketIoRecovery(shared.history(), journal, peer, service.path(), auth);
        Connection connection = open(service, peer, recovery);
        BooleanSupplier recovered = ((EventConversation) connection.conversation())::isRecovered;
        if (recovery != null) {
            connection.whenClosing(() -> recovery.remember(connection, recovered.getAsBoolean()));
        }
        if (previous != null) {
            connection.inheritRate(previous);
        }
        latest.put(service.path(), connection);
        return new Lobby.Joined(connection, () -> {
            ObjectNode greeting = JsonNodeFactory.instance
                    .objectNode()
                    .put("sid", connection.id().toString());
            return recovery == null ? greeting : greeting.put("pid", recovery.pid(recovered.getAsBoolean()));
        });
    }

    private Connection open(Service service, Peer peer, @Nullable SocketIoRecovery recovery) {
        Resumption.Request resume = recovery == null ? null : recovery.request();
        try {
            return engine.open(
                    service.path(),
                    peer,
                    opened -> new EventConversation(opened, service, service::socketIoFormat, shared, resume));
        } catch (ResponseStatusException refusal) {
            if (recovery != null) {
                recovery.putBack();
            }
            throw refusal;
        }
    }

    private Visitor withToken(Visitor visitor, JsonNode auth) {
        if (!auth.path("token").isString() || visitor.tokenCheck() == null) {
            return visitor;
        }
        try {
            Login login =
                    shared.gate().check(visitor, auth.get("token").stringValue().replaceFirst("^Bearer ", ""));
            return visitor.with(login);
        } catch (WsException ex) {
            throw new Refusal(
                    HttpStatus.UNAUTHORIZED,
                    requireNonNull(ex.getMessage()),
                    "Put a token that the resource server accepts into auth.token.");
        }
    }
}
