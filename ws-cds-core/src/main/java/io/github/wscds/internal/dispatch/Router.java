package io.github.wscds.internal.dispatch;

import static java.util.Objects.requireNonNull;

import io.github.wscds.PcpFrame;
import io.github.wscds.WsRawHandler;
import io.github.wscds.internal.dispatch.admission.Gate;
import io.github.wscds.internal.dispatch.admission.Visitor;
import io.github.wscds.internal.dispatch.connection.Connection;
import io.github.wscds.internal.dispatch.connection.Conversation;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.dispatch.conversation.Collaborators;
import io.github.wscds.internal.dispatch.conversation.EventConversation;
import io.github.wscds.internal.dispatch.conversation.RawConversation;
import io.github.wscds.internal.dispatch.service.Service;
import io.github.wscds.internal.dispatch.service.Services;
import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.model.EndpointModel;
import io.github.wscds.internal.transport.Acceptor;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.LinkListener;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.PathContainer;

/** Finds what is served at a path, and starts the conversation that fits it. */
public final class Router implements Acceptor {

    private final Services services;
    private final Gate gate;
    private final Engine engine;
    private final Collaborators shared;

    public Router(Services services, Engine engine, Collaborators shared) {
        this.services = services;
        this.gate = shared.gate();
        this.engine = engine;
        this.shared = shared;
    }

    @Override
    public boolean serves(String path) {
        return services.service(path) != null || services.endpoint(path) != null;
    }

    @Override
    public Admission accept(String path, HttpServletRequest request, List<String> subprotocols) {
        Service service = services.service(path);
        if (service == null) {
            return acceptRaw(path, request, subprotocols.contains(PcpFrame.SUBPROTOCOL));
        }
        String chosen = subprotocols.stream()
                .filter(service.subprotocols()::containsKey)
                .findFirst()
                .orElse(null);
        return new Admission(open(path, request, service.subprotocols().get(chosen)), chosen);
    }

    /**
     * Admits a client to a service.
     *
     * @param negotiated its format, or null for that of the service and its events
     */
    public LinkListener open(String path, HttpServletRequest request, @Nullable String negotiated) {
        Service service = requireNonNull(services.service(path));

        Function<@Nullable String, Format> format =
                preferred -> service.format(negotiated != null ? negotiated : preferred);
        return admit(
                path,
                service.model().requires(),
                request,
                connection -> new EventConversation(connection, service, format, shared, null));
    }

    private Admission acceptRaw(String path, HttpServletRequest request, boolean pcp) {
        EndpointModel endpoint = requireNonNull(services.endpoint(path));
        WsRawHandler handler = services.handler(endpoint);
        Map<String, String> variables = requireNonNull(
                        endpoint.pattern().matchAndExtract(PathContainer.parsePath(path)))
                .getUriVariables();
        return new Admission(
                admit(
                        path,
                        endpoint.requires(),
                        request,
                        connection -> new RawConversation(connection, handler, variables, pcp, shared.callers())),
                pcp ? PcpFrame.SUBPROTOCOL : null);
    }

    /** The gate runs application code, which takes time. A logout meanwhile would find no connection to close. */
    private Connection admit(
            String path,
            Set<String> requires,
            HttpServletRequest request,
            Function<Connection, Conversation> conversation) {
        Visitor visitor = gate.identify(request);
        CompletableFuture<Closing> loggedOut = new CompletableFuture<>();
        Runnable release = visitor.session().start(loggedOut::complete);
        try {
            Connection connection = engine.open(path, gate.admit(path, requires, visitor), conversation);
            var unused = loggedOut.thenAccept(connection::dismiss);
            return connection;
        } finally {
            release.run();
        }
    }
}
