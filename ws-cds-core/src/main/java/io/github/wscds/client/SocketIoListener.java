package io.github.wscds.client;

import okhttp3.OkHttpClient;
import okhttp3.Response;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import okio.ByteString;
import org.jspecify.annotations.Nullable;

/** Stands between OkHttp and Socket.IO's client, which overlooks a close frame and hides the status of a refusal. */
final class SocketIoListener extends WebSocketListener {

    private static final OkHttpClient HTTP = new OkHttpClient();

    private final WebSocketListener socketIo;

    private final Channel.Events events;

    private SocketIoListener(WebSocketListener socketIo, Channel.Events events) {
        this.socketIo = socketIo;
        this.events = events;
    }

    static WebSocket.Factory factory(Channel.Events events) {
        return (request, socketIo) -> HTTP.newWebSocket(request, new SocketIoListener(socketIo, events));
    }

    @Override
    public void onOpen(WebSocket socket, Response response) {
        socketIo.onOpen(socket, response);
    }

    @Override
    public void onMessage(WebSocket socket, String text) {
        socketIo.onMessage(socket, text);
    }

    @Override
    public void onMessage(WebSocket socket, ByteString bytes) {
        socketIo.onMessage(socket, bytes);
    }

    /** OkHttp stops reading here, and reports the end only once this side has closed too. */
    @Override
    public void onClosing(WebSocket socket, int code, String reason) {
        socket.close(1000, null);
    }

    @Override
    public void onClosed(WebSocket socket, int code, String reason) {
        socketIo.onClosed(socket, code, reason);
    }

    @Override
    public void onFailure(WebSocket socket, Throwable failure, @Nullable Response response) {
        if (response != null) {
            events.refused(response.code());
        }
        socketIo.onFailure(socket, failure, response);
    }
}
