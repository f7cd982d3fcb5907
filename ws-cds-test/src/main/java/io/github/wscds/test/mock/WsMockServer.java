package io.github.wscds.test.mock;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.util.Assert;

/**
 * A WebSocket server that follows a YAML script. In a {@code @RegisterExtension} field it runs during each test, on a
 * free loopback port. A route speaks PCP to a client that offers it, and plain text or JSON to any other.
 */
public final class WsMockServer implements BeforeEachCallback, AfterEachCallback {

    private final Script script;
    private @Nullable Endpoint running;

    private WsMockServer(Script script) {
        this.script = script;
    }

    /**
     * Reads a script.
     *
     * @throws IllegalArgumentException if it is not valid
     */
    public static WsMockServer of(String yaml) {
        return new WsMockServer(Script.parse(yaml));
    }

    /** Serves the file that the one argument names, on its {@code port} or else 8081, until the process is ended. */
    public static void main(String[] arguments) throws IOException {
        Assert.isTrue(arguments.length == 1, "Name one YAML file");
        WsMockServer server = of(Files.readString(Path.of(arguments[0])));
        server.start(requireNonNullElse(server.script.port(), 8081));
        server.script.routes().keySet().forEach(path -> LogFactory.getLog(WsMockServer.class)
                .info("Serving " + server.url(path)));
    }

    /** Returns the address of a route. */
    public URI url(String path) {
        return URI.create("ws://localhost:" + endpoint().getPort() + path);
    }

    /** Returns the frames that clients have sent to a route, up to the last 10,000. */
    public List<String> received(String path) {
        return List.copyOf(endpoint().recorded(path));
    }

    /** Sends text to the clients of a route. For those that speak PCP it is the body. */
    public void send(String path, String text) {
        endpoint().sessions(path).forEach(session -> session.send(text, Map.of()));
    }

    /** Cuts the connections of a route without a close frame. */
    public void terminate(String path) {
        endpoint().sessions(path).forEach(MockSession::terminate);
    }

    @Override
    public void beforeEach(ExtensionContext test) {
        start(0);
    }

    @Override
    public void afterEach(ExtensionContext test) throws InterruptedException {
        endpoint().stop(1000);
        endpoint().timer.shutdownNow();
        running = null;
    }

    private void start(int port) {
        Endpoint endpoint = new Endpoint(script, port);
        endpoint.start();
        endpoint.started.join();
        running = endpoint;
    }

    private Endpoint endpoint() {
        Assert.state(running != null, "The mock server runs only during a test. Put it in a @RegisterExtension field.");
        return running;
    }
}
