package io.github.wscds.internal.transport.websocket;

import static java.util.Objects.requireNonNull;

import org.apache.tomcat.util.net.SocketWrapperBase;
import org.apache.tomcat.websocket.server.WsHttpUpgradeHandler;
import org.jspecify.annotations.Nullable;

/** Tomcat's own WebSocket handler, remembering the socket that it is given. Tomcat instantiates it. */
public final class TomcatUpgradeHandler extends WsHttpUpgradeHandler {

    private volatile @Nullable SocketWrapperBase<?> socket;

    @Override
    public void setSocketWrapper(SocketWrapperBase<?> socket) {
        this.socket = socket;
        super.setSocketWrapper(socket);
    }

    SocketWrapperBase<?> socket() {
        return requireNonNull(socket);
    }
}
