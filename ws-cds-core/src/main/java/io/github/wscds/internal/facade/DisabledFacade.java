package io.github.wscds.internal.facade;

import io.github.wscds.Audience;
import io.github.wscds.WsFacade;
import io.github.wscds.WsSocket;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Stands in while ws-cds is switched off, so that beans that inject the facade still start. It discards everything. */
public final class DisabledFacade implements WsFacade {

    @Override
    public void emit(Object event, Audience audience) {}

    @Override
    public void emit(String path, String event, @Nullable Object data, Audience audience) {}

    @Override
    public void enter(String path, Audience audience, String... contexts) {}

    @Override
    public void exit(String path, Audience audience, String... contexts) {}

    @Override
    public void disconnect(String path, Audience audience, int code, String reason) {}

    @Override
    public WsFacade withHeaders(Map<String, ?> headers) {
        return this;
    }

    @Override
    public WsFacade forTenant(String tenant) {
        return this;
    }

    @Override
    public WsFacade immediate() {
        return this;
    }

    @Override
    public WsFacade outbox() {
        return this;
    }

    @Override
    public WsFacade local() {
        return this;
    }

    @Override
    public Optional<WsSocket> currentSocket() {
        return Optional.empty();
    }

    @Override
    public Set<String> online(String path) {
        return Set.of();
    }

    @Override
    public Set<String> online(String path, String context) {
        return Set.of();
    }
}
