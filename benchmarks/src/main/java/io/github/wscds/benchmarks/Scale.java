package io.github.wscds.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What a connection, an emit to one user and a disconnect cost, at 1,000 connections and at 10,000. */
final class Scale {

    private static final int TOUCHED = 500;

    private Scale() {}

    /** The servers are new, since one that has had clients keeps their buffers for the next, which would not be counted. */
    static void measure() throws IOException {
        System.out.println(
                "\n| Container | Connections | Heap for each, KB | Emit to a user, µs | Disconnect, µs |\n|---|--:|--:|--:|--:|");
        for (boolean jetty : List.of(false, true)) {
            try (Server server = Server.spring(Server.JAVA, CdsServer.class, jetty, Server.freePort())) {
                measure(jetty ? "Jetty" : "Tomcat", server);
            }
        }
    }

    private static void measure(String container, Server server) throws IOException {
        List<Line> lines = new ArrayList<>();
        try (Line driver = new Line(server.port(), "/ws/chat")) {
            long idle = server.liveHeap();
            for (int connections : List.of(1000, 10_000)) {
                while (lines.size() < connections) {
                    lines.add(connect(server, lines.size()));
                }
                long heap = (server.liveHeap() - idle) / connections;
                List<Long> emits = new ArrayList<>();
                List<Long> disconnects = new ArrayList<>();
                for (int round = 0; round < 11; round++) {
                    emits.add(time(driver, false, 20 * TOUCHED));
                    disconnects.add(time(driver, true, TOUCHED));
                    for (int n = 0; n < TOUCHED; n++) {
                        lines.set(n, connect(server, n)).close();
                    }
                }
                System.out.printf(
                        Locale.ROOT,
                        "| %s | %,d | %.1f | %.1f | %.1f |%n",
                        container,
                        connections,
                        heap / 1e3,
                        Benchmarks.median(emits, Long::doubleValue) / 1e3,
                        Benchmarks.median(disconnects, Long::doubleValue) / 1e3);
            }
        }
        for (Line line : lines) {
            line.close();
        }
    }

    private static Line connect(Server server, int user) throws IOException {
        return new Line(server.port(), "/ws/chat?user=u" + user);
    }

    private static long time(Line driver, boolean disconnect, int times) throws IOException {
        driver.send("{\"event\":\"time\",\"id\":1,\"data\":{\"disconnect\":%b,\"users\":%d,\"times\":%d}}"
                .formatted(disconnect, TOUCHED, times));
        return Long.parseLong(driver.await("~").replaceAll(".*~| .*", ""));
    }
}
