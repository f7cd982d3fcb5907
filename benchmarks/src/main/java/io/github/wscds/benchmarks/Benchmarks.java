package io.github.wscds.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Runs each workload on each system in turn, for several rounds after one that warms up, and prints Markdown. */
public final class Benchmarks {

    private static final int CLIENTS = 1000;
    private static final int BURST = 64;
    private static final String TOPIC = "/topic/chat";

    private final Map<String, Map<String, List<Crowd.Result>>> results = new LinkedHashMap<>();
    private final Map<String, Server> single = new LinkedHashMap<>();
    private final Map<String, List<Server>> clusters = new LinkedHashMap<>();
    private final Server cds = Server.spring(Server.JAVA, CdsServer.class, false, Server.freePort());
    private final Server stomp =
            Server.spring(Server.JAVA, StompServer.class, false, Server.freePort(), "--ws-cds.enabled=false");
    private final Server socketIo = Server.script("node", "peers/socket-io.js", Map.of());

    private Duration warmUp = Duration.ofSeconds(3);

    private Benchmarks() throws IOException {
        single.put("ws-cds", cds);
        single.put("ws-cds on Jetty", Server.spring(Server.JAVA, CdsServer.class, true, Server.freePort()));
        String other = System.getenv("OTHER_JAVA_HOME");
        if (other != null) {
            single.put("ws-cds on the other JDK", Server.spring(other, CdsServer.class, false, Server.freePort()));
        }
        single.put("STOMP", stomp);
        single.put("CAP", Server.script("node", "peers/cap/serve.js", Map.of()));
        single.put(
                "Bun",
                Server.script(
                        requireNonNull(new File("node_modules/@oven").listFiles())[0] + "/bin/bun",
                        "peers/bun.js",
                        Map.of()));
        int redis = Server.redis(Server.freePort()).port();
        for (int n = 0; n < 2; n++) {
            clusters.computeIfAbsent("ws-cds", name -> new ArrayList<>())
                    .add(Server.spring(
                            Server.JAVA,
                            CdsServer.class,
                            false,
                            Server.freePort(),
                            "--ws-cds.adapter.type=redis",
                            "--spring.data.redis.url=redis://127.0.0.1:" + redis));
            clusters.computeIfAbsent("CAP", name -> new ArrayList<>())
                    .add(Server.script("node", "peers/cap/serve.js", Map.of("REDIS_PORT", Integer.toString(redis))));
        }
    }

    public static void main(String[] arguments) throws IOException {
        Benchmarks benchmarks = new Benchmarks();
        benchmarks.round();
        benchmarks.results.clear();
        benchmarks.warmUp = Duration.ofSeconds(1);
        for (int round = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 3; round > 0; round--) {
            benchmarks.round();
        }
        benchmarks.print();
        System.out.println(
                "\n| Container | Connections | Heap for each, KB | Emit to a user, µs | Disconnect, µs |\n|---|--:|--:|--:|--:|");
        Scale.measure("Tomcat", benchmarks.cds);
        Scale.measure("Jetty", requireNonNull(benchmarks.single.get("ws-cds on Jetty")));
    }

    private void round() throws IOException {
        for (Map.Entry<String, List<Server>> system : clusters.entrySet()) {
            burst("Two nodes and Redis", system.getKey(), system.getValue(), Protocol.JSON, 0);
        }
        for (Map.Entry<String, Server> system : single.entrySet()) {
            try (Crowd crowd = new Crowd(
                    List.of(system.getValue()),
                    system.getValue().equals(stomp) ? Protocol.STOMP : Protocol.JSON,
                    TOPIC,
                    CLIENTS,
                    0,
                    warmUp)) {
                note("64 in flight", system.getKey(), crowd.broadcast(BURST));
                note("One at a time", system.getKey(), crowd.broadcast(1));
            }
        }
        burst("Socket.IO", "ws-cds", List.of(cds), Protocol.SOCKET_IO, 0);
        burst("Socket.IO", "Node", List.of(socketIo), Protocol.SOCKET_IO, 0);

        burst("200 do not read", "ws-cds", List.of(cds), Protocol.JSON, 200);
        for (Server server : List.of(cds, stomp)) {
            try (Crowd crowd = new Crowd(
                    List.of(server),
                    server.equals(stomp) ? Protocol.STOMP : Protocol.JSON,
                    "/user/queue/echo",
                    100,
                    0,
                    warmUp)) {
                note("Request and reply", server.equals(stomp) ? "STOMP" : "ws-cds", crowd.call());
            }
        }
    }

    private void burst(String workload, String system, List<Server> nodes, Protocol protocol, int stalled)
            throws IOException {
        try (Crowd crowd = new Crowd(nodes, protocol, TOPIC, CLIENTS, stalled, warmUp)) {
            note(workload, system, crowd.broadcast(BURST));
        }
    }

    private void note(String workload, String system, Crowd.Result result) {
        System.err.println(workload + ", " + system + ": " + result);
        results.computeIfAbsent(workload, key -> new LinkedHashMap<>())
                .computeIfAbsent(system, key -> new ArrayList<>())
                .add(result);
    }

    private void print() {
        System.out.println(
                "| Workload | System | Thousands/s | Least to most | CPU, µs each | p99, ms |\n|---|---|--:|--:|--:|--:|");
        results.forEach((workload, systems) -> systems.forEach((system, runs) -> {
            DoubleSummaryStatistics rates =
                    runs.stream().mapToDouble(Crowd.Result::rate).summaryStatistics();
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %s | %,.0f | %,.0f to %,.0f | %.2f | %.0f |%n",
                    workload,
                    system,
                    median(runs, Crowd.Result::rate) / 1e3,
                    rates.getMin() / 1e3,
                    rates.getMax() / 1e3,
                    median(runs, Crowd.Result::cpu),
                    median(runs, Crowd.Result::p99));
        }));
    }

    static <T> double median(List<T> runs, ToDoubleFunction<T> figure) {
        return runs.stream().mapToDouble(figure).sorted().toArray()[runs.size() / 2];
    }
}
