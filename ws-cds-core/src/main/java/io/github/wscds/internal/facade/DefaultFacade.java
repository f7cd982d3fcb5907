package io.github.wscds.internal.facade;

import io.github.wscds.Audience;
import io.github.wscds.WsFacade;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsPresence;
import io.github.wscds.internal.delivery.Address;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.identity.Callers;
import io.github.wscds.internal.model.ServiceModel;
import io.github.wscds.internal.presence.Roster;
import io.github.wscds.internal.transport.Closing;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** The facade, and each of its views. */
public final class DefaultFacade implements WsFacade {

    private final Emitter emitter;
    private final Callers callers;

    private final Roster roster;
    private final View view;

    public DefaultFacade(Emitter emitter, Callers callers, Roster roster) {
        this(emitter, callers, roster, new View(null, EmitHeaders.NONE, false, Timing.AFTER_COMMIT));
    }

    private DefaultFacade(Emitter emitter, Callers callers, Roster roster, View view) {
        this.roster = roster;
        this.emitter = emitter;
        this.callers = callers;

        this.view = view;
    }

    @Override
    public void emit(Object event, Audience audience) {
        emitter.emit(emitter.prepare(event, audience, view.headers()), origin());
    }

    @Override
    public void emit(String path, String event, @Nullable Object data, Audience audience) {
        emitter.emit(emitter.prepare(path, event, data, audience, view.headers()), origin());
    }

    @Override
    public void enter(String path, Audience audience, String... contexts) {
        emitter.command(path, audience, new Command.Enter(Set.copyOf(List.of(contexts))), origin());
    }

    @Override
    public void exit(String path, Audience audience, String... contexts) {
        emitter.command(path, audience, new Command.Exit(Set.copyOf(List.of(contexts))), origin());
    }

    @Override
    public void disconnect(String path, Audience audience, int code, String reason) {
        emitter.command(path, audience, new Command.Disconnect(Closing.of(code, reason)), origin());
    }

    @Override
    public WsFacade withHeaders(Map<String, ?> headers) {
        return with(
                new View(view.tenant(), view.headers().with(emitter.headers(headers)), view.local(), view.timing()));
    }

    @Override
    public WsFacade forTenant(String tenant) {
        Assert.hasLength(tenant, "The tenant must not be empty");
        Assert.state(
                callers.hasTenants() || emitter.onlyEmits(),
                "This application has no tenants. Add a WsTenantResolver bean, or set ws-cds.tenant.claim.");
        return with(new View(tenant, view.headers(), view.local(), view.timing()));
    }

    @Override
    public WsFacade local() {
        return with(new View(view.tenant(), view.headers(), true, view.timing()));
    }

    @Override
    public WsFacade immediate() {
        return with(new View(view.tenant(), view.headers(), view.local(), Timing.IMMEDIATE));
    }

    @Override
    public WsFacade outbox() {
        Assert.state(emitter.hasOutbox(), "There is no outbox. Set ws-cds.outbox.enabled=true.");
        return with(new View(view.tenant(), view.headers(), view.local(), Timing.OUTBOX));
    }

    @Override
    public Optional<WsSocket> currentSocket() {
        return callers.socket() instanceof WsSocket socket ? Optional.of(socket) : Optional.empty();
    }

    @Override
    public Set<String> online(String path) {
        return online(emitter.service(path), null);
    }

    @Override
    public Set<String> online(String path, String context) {
        return online(emitter.service(path), context);
    }

    private Set<String> online(ServiceModel service, @Nullable String context) {
        Assert.isTrue(
                service.annotation(WsPresence.class) != null,
                () -> "The service at " + service.path() + " has no @WsPresence");
        return roster.online(new Roster.Place(new Address(service.path(), origin().tenant()), context));
    }

    private WsFacade with(View changed) {
        return new DefaultFacade(emitter, callers, roster, changed);
    }

    private Origin origin() {
        String tenant = view.tenant() != null ? view.tenant() : callers.tenant();
        Assert.state(
                tenant != null || !callers.hasTenants(),
                "The tenant is unknown on this thread. Name it with ws.forTenant(tenant).emit(...). For it to follow @Async methods"
                        + " and Reactor, add io.micrometer:context-propagation, and set spring.task.execution.propagate-context=true and"
                        + " spring.reactor.context-propagation=auto. The latter needs spring-boot-reactor.");
        Principal user = callers.user();
        return new Origin(tenant, user == null ? null : user.getName(), null, view.local(), view.timing());
    }

    private record View(@Nullable String tenant, EmitHeaders.Parsed headers, boolean local, Timing timing) {}
}
