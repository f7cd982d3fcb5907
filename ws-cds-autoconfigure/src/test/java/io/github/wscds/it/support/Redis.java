package io.github.wscds.it.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.StringJoiner;

/** A real Redis process, which a test can kill and start again. */
public final class Redis implements AutoCloseable {

    private final int port = RedisHost.INSTANCE.nextPort();
    private final String configuration;
    private Runnable killer = () -> {};

    /** Prepares a server, or a Sentinel if the configuration says so, without starting it. */
    public Redis(String... configuration) {
        this.configuration = "port " + port + "\n" + String.join("\n", configuration) + "\n";
    }

    public int port() {
        return port;
    }

    public String address() {
        return "127.0.0.1:" + port;
    }

    public Redis start() {
        try {
            killer = RedisHost.INSTANCE.launch(port, configuration, configuration.contains("sentinel monitor"));
        } catch (Exception ex) {
            throw new IllegalStateException(ex);
        }
        await().ignoreExceptions().until(() -> !ask("PING").isEmpty());
        return this;
    }

    /** Sends a command, and returns its answer with the elements of an array on lines of their own. */
    public String ask(String... command) {
        StringBuilder request = new StringBuilder("*" + command.length + "\r\n");
        for (String word : command) {
            request.append("$" + word.getBytes(UTF_8).length + "\r\n" + word + "\r\n");
        }
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.getOutputStream().write(request.toString().getBytes(UTF_8));
            return read(new DataInputStream(new BufferedInputStream(socket.getInputStream())));
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    private static String read(DataInputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = in.readUnsignedByte(); c != '\n'; c = in.readUnsignedByte()) {
            line.append((char) c);
        }
        String value = line.substring(1).strip();
        if (line.charAt(0) == '$' && !value.equals("-1")) {
            return new String(in.readNBytes(Integer.parseInt(value) + 2), UTF_8).strip();
        }
        if (line.charAt(0) != '*') {
            return value;
        }
        StringJoiner elements = new StringJoiner("\n");
        for (int n = 0; n < Integer.parseInt(value); n++) {
            elements.add(read(in));
        }
        return elements.toString();
    }

    public void kill() {
        killer.run();
    }

    @Override
    public void close() {
        kill();
    }
}
