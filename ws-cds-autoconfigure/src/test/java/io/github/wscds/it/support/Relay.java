package io.github.wscds.it.support;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import javax.net.ServerSocketFactory;

/** A TCP relay to a loopback port, which can end TLS, and can swallow traffic without closing anything. */
public final class Relay implements AutoCloseable {

    private final ServerSocket server;
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private volatile boolean swallowRequests;
    private volatile boolean swallowAnswers;
    private boolean refusing;

    public Relay(int target, boolean tls) throws IOException {
        server = (tls ? Certificate.CONTEXT.getServerSocketFactory() : ServerSocketFactory.getDefault())
                .createServerSocket(0, 50, InetAddress.getLoopbackAddress());
        background(() -> {
            while (true) {
                relay(server.accept(), target);
            }
        });
    }

    private synchronized void relay(Socket near, int target) throws IOException {
        if (refusing) {
            near.close();
            return;
        }
        Socket far = new Socket(InetAddress.getLoopbackAddress(), target);
        sockets.addAll(List.of(near, far));
        background(() -> pipe(near, far, () -> swallowRequests));
        background(() -> pipe(far, near, () -> swallowAnswers));
    }

    public int port() {
        return server.getLocalPort();
    }

    public void swallow(boolean requests, boolean answers) {
        swallowRequests = requests;
        swallowAnswers = answers;
    }

    /** Turns new connections away, or takes them again. */
    public synchronized void refuse(boolean on) {
        refusing = on;
    }

    /** Closes all connections and ends the swallowing, before a client that dials again is let through. */
    public synchronized void cut() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
        swallow(false, false);
    }

    private static Void pipe(Socket from, Socket to, BooleanSupplier swallowed) throws IOException {
        try (from;
                to) {
            byte[] buffer = new byte[8192];
            for (int n = from.getInputStream().read(buffer);
                    n >= 0;
                    n = from.getInputStream().read(buffer)) {
                if (!swallowed.getAsBoolean()) {
                    to.getOutputStream().write(buffer, 0, n);
                }
            }
        }
        return null;
    }

    private static void background(Callable<Void> work) {
        Thread thread = new Thread(new FutureTask<>(work), "relay");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        server.close();
        cut();
    }
}
