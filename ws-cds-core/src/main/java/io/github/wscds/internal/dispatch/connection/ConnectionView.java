package io.github.wscds.internal.dispatch.connection;

import io.github.wscds.WsAttribute;
import io.github.wscds.WsConnection;
import io.github.wscds.WsHandshake;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Link;
import java.security.Principal;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What the application sees of any connection. */
public abstract class ConnectionView implements WsConnection {

    protected final Connection connection;
    private final Map<WsAttribute<?>, Object> attributes = new ConcurrentHashMap<>();

    protected ConnectionView(Connection connection) {
        this.connection = connection;
    }

    @Override
    public UUID id() {
        return connection.id();
    }

    @Override
    public String path() {
        return connection.path();
    }

    @Override
    public @Nullable String identifier() {
        return connection.peer().identifier();
    }

    @Override
    public @Nullable Principal user() {
        return connection.login().user();
    }

    @Override
    public boolean hasRole(String role) {
        return connection.login().roles().contains(role);
    }

    @Override
    public @Nullable String tenant() {
        return connection.peer().tenant();
    }

    @Override
    public WsHandshake handshake() {
        return connection.peer().handshake();
    }

    @Override
    public boolean isOpen() {
        return connection.isOpen();
    }

    @Override
    public void disconnect(int code, String reason) {
        connection.dismiss(Closing.of(code, reason));
    }

    @Override
    @SuppressWarnings("unchecked") // setAttribute() pairs each key with a value of its type.
    public <T> @Nullable T getAttribute(WsAttribute<T> attribute) {
        return (T) attributes.get(attribute);
    }

    @Override
    public <T> void setAttribute(WsAttribute<T> attribute, @Nullable T value) {
        attributes.compute(attribute, (key, previous) -> value);
    }

    @Override
    public <T> @Nullable T nativeSession(Class<T> type) {
        Link link = connection.link();
        return link != null && type.isInstance(link.nativeSession()) ? type.cast(link.nativeSession()) : null;
    }

    @Override
    public String toString() {
        return connection.toString();
    }
}
