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

/** Runs each workload on each system in turn, for several rounds after a warm-up, and prints Markdown. */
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

    /** With 1,000 recipients, a message's own code runs too rarely for the JIT compiler to finish any sooner. */
    private static final Duration WARM_UP = Duration.ofSeconds(20);

    private static final Duration LEAD_IN = Duration.ofSeconds(1);

    private Duration leadIn = WARM_UP;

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
        benchmarks.bursts();
        benchmarks.calls();
        benchmarks.results.clear();
        benchmarks.leadIn = LEAD_IN;
        for (int round = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 5; round > 0; round--) {
            benchmarks.round();
        }
        benchmarks.print();
        Scale.measure();
    }

    private void round() throws IOException {
        bursts();
        for (Map.Entry<String, Server> system : single.entrySet()) {
            broadcast("One at a time", system.getKey(), List.of(system.getValue()), protocol(system.getValue()), 0, 1);
        }
        broadcast("200 do not read", "ws-cds", List.of(cds), Protocol.JSON, 200, BURST);
        calls();
    }

    private void bursts() throws IOException {
        for (Map.Entry<String, Server> system : single.entrySet()) {
            broadcast(
                    "64 in flight", system.getKey(), List.of(system.getValue()), protocol(system.getValue()), 0, BURST);
        }
        broadcast("Socket.IO", "ws-cds", List.of(cds), Protocol.SOCKET_IO, 0, BURST);
        broadcast("Socket.IO", "Node", List.of(socketIo), Protocol.SOCKET_IO, 0, BURST);
        for (Map.Entry<String, List<Server>> system : clusters.entrySet()) {
            broadcast("Two nodes and Redis", system.getKey(), system.getValue(), Protocol.JSON, 0, BURST);
        }
    }

    private void calls() throws IOException {
        for (String system : List.of("ws-cds", "STOMP")) {
            Server server = requireNonNull(single.get(system));
            try (Crowd crowd = new Crowd(List.of(server), protocol(server), "/user/queue/echo", 100, 0, leadIn)) {
                note("Request and reply", system, crowd.call());
            }
        }
    }

    private Protocol protocol(Server server) {
        return server.equals(stomp) ? Protocol.STOMP : Protocol.JSON;
    }

    private void broadcast(
            String workload, String system, List<Server> nodes, Protocol protocol, int stalled, int window)
            throws IOException {
        // The nodes share the cores, so each needs its own time to warm up.
        try (Crowd crowd = new Crowd(nodes, protocol, TOPIC, CLIENTS, stalled, leadIn.multipliedBy(nodes.size()))) {
            note(workload, system, crowd.broadcast(window));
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
                "| Workload | System | Thousands/s | Least to most | CPU, µs each | p99, ms | Generator's load |\n|---|---|--:|--:|--:|--:|--:|");
        results.forEach((workload, systems) -> systems.forEach((system, runs) -> {
            DoubleSummaryStatistics rates =
                    runs.stream().mapToDouble(Crowd.Result::rate).summaryStatistics();
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %s | %,.0f | %,.0f to %,.0f | %.2f | %.0f | %.0f%% |%n",
                    workload,
                    system,
                    median(runs, Crowd.Result::rate) / 1e3,
                    rates.getMin() / 1e3,
                    rates.getMax() / 1e3,
                    median(runs, Crowd.Result::cpu),
                    median(runs, Crowd.Result::p99),
                    100 * median(runs, Crowd.Result::generator));
        }));
    }

    static <T> double median(List<T> runs, ToDoubleFunction<T> figure) {
        return runs.stream().mapToDouble(figure).sorted().toArray()[runs.size() / 2];
    }
}
