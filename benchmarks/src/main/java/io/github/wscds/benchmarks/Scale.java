package io.github.wscds.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.springframework.util.Assert;

/** What a connection, an emit to one user and a disconnect cost, at 1,000 connections and at 10,000. */
final class Scale implements AutoCloseable {

    private static final int TOUCHED = 500;
    private static final int WARM_UP_ROUNDS = 20;
    private static final int ROUNDS = 21;

    private final Server server;
    private final Line driver;
    private final List<Line> lines = new ArrayList<>();
    private final List<Long> emits = new ArrayList<>();
    private final List<Long> disconnects = new ArrayList<>();
    private final long heap;

    /** The server is new, since one that has had clients keeps their buffers for the next, which would not be counted. */
    private Scale(Platform platform, int connections, String messageSize) throws IOException {
        // These clients answer no ping.
        server = platform.start(
                CdsServer.class,
                Server.freePort(),
                "--ws-cds.heartbeat.interval=1h",
                "--ws-cds.limits.message-size=" + messageSize);
        driver = new Line(server.port(), "/ws/chat");
        long idle = server.liveHeap();
        while (lines.size() < connections) {
            lines.add(connect(lines.size()));
        }
        heap = (server.liveHeap() - idle) / connections;
    }

    static void measure() throws IOException {
        System.out.println(
                "\n| Platform | Connections | Heap for each, KB | Emit to a user, µs | Disconnect, µs |\n|---|--:|--:|--:|--:|");
        for (Platform platform : Platform.all()) {
            try (Scale small = new Scale(platform, 1000, "1MB");
                    Scale large = new Scale(platform, 10_000, "1MB")) {
                for (int round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
                    small.round();
                    large.round();
                }
                small.print(platform);
                large.print(platform);
            }
            try (Scale roomy = new Scale(platform, 1000, "64MB")) {
                System.out.printf(
                        Locale.ROOT,
                        "| %s, with a message limit of 64 MB | 1,000 | %.1f | | |%n",
                        platform.name(),
                        roomy.heap / 1e3);
            }
        }
    }

    private void round() throws IOException {
        emits.add(time(false, 20 * TOUCHED));
        disconnects.add(time(true, TOUCHED));
        Assert.state(!lines.get(lines.size() - 1).isDropped(), "An idle client was dropped");
        lines.get(0).await("poked");
        lines.get(0).await("dismissed");
        for (int n = 0; n < TOUCHED; n++) {
            lines.set(n, connect(n)).close();
        }
    }

    private Line connect(int user) throws IOException {
        return new Line(server.port(), "/ws/chat?user=u" + user);
    }

    private long time(boolean disconnect, int times) throws IOException {
        driver.send("{\"event\":\"time\",\"id\":1,\"data\":{\"disconnect\":%b,\"users\":%d,\"times\":%d}}"
                .formatted(disconnect, TOUCHED, times));
        return Long.parseLong(driver.await("~").replaceAll(".*~| .*", ""));
    }

    private void print(Platform platform) {
        System.out.printf(
                Locale.ROOT,
                "| %s | %,d | %.1f | %.1f | %.1f |%n",
                platform.name(),
                lines.size(),
                heap / 1e3,
                micros(emits),
                micros(disconnects));
    }

    private static double micros(List<Long> nanos) {
        return Benchmarks.median(nanos.subList(WARM_UP_ROUNDS, nanos.size()), Long::doubleValue) / 1e3;
    }

    @Override
    public void close() throws IOException {
        server.close();
        driver.close();
        for (Line line : lines) {
            line.close();
        }
    }
}
