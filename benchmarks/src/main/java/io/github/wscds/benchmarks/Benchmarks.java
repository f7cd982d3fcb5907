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
import java.util.stream.Stream;
import org.springframework.util.Assert;
import org.springframework.util.function.ThrowingFunction;

/** Runs each workload on each system in turn, for several rounds after a warm-up, and prints Markdown. */
public final class Benchmarks {

    private static final int CLIENTS = 1000;
    private static final int BURST = 64;
    private static final String TOPIC = "/topic/chat";

    /** With 1,000 recipients, a message's own code runs too rarely for the JIT compiler to finish any sooner. */
    private static final Duration WARM_UP = Duration.ofSeconds(20);

    private static final Duration LEAD_IN = Duration.ofSeconds(1);

    private final Map<String, Map<String, List<Crowd.Result>>> results = new LinkedHashMap<>();
    private final Map<String, Server> ours = new LinkedHashMap<>();
    private final Map<String, Server> single = new LinkedHashMap<>();
    private final Map<String, List<Server>> clusters = new LinkedHashMap<>();
    private final Server stomp = Platform.TOMCAT.start(StompServer.class, Server.freePort(), "--ws-cds.enabled=false");
    private final Server socketIo = Server.script("node", "peers/socket-io.js", Map.of());

    private Duration leadIn = WARM_UP;

    private Benchmarks() throws IOException {
        for (Platform platform : Platform.all()) {
            String name = "ws-cds on " + platform.name();
            ours.put(name, platform.start(CdsServer.class, Server.freePort()));
            cluster(
                    name,
                    redis -> platform.start(
                            CdsServer.class,
                            Server.freePort(),
                            "--ws-cds.adapter.type=redis",
                            "--spring.data.redis.url=redis://127.0.0.1:" + redis));
        }
        cluster("CAP", redis -> Server.script("node", "peers/cap/serve.js", Map.of("REDIS_PORT", redis)));
        single.putAll(ours);
        single.put("STOMP", stomp);
        single.put("CAP", Server.script("node", "peers/cap/serve.js", Map.of()));
        single.put(
                "Bun",
                Server.script(
                        requireNonNull(new File("node_modules/@oven").listFiles())[0] + "/bin/bun",
                        "peers/bun.js",
                        Map.of()));
    }

    /** Starts two nodes, which are given the port of a Redis of their own. */
    private void cluster(String system, ThrowingFunction<String, Server> node) throws IOException {
        String redis = Integer.toString(Server.redis(Server.freePort()).port());
        clusters.put(system, List.of(node.apply(redis), node.apply(redis)));
    }

    public static void main(String[] arguments) throws IOException {
        Benchmarks benchmarks = new Benchmarks();
        benchmarks.bursts();
        benchmarks.calls();
        benchmarks.results.clear();
        benchmarks.leadIn = LEAD_IN;
        for (int round = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 5; round > 0; round--) {
            benchmarks.bursts();
            benchmarks.broadcast("One at a time", 1);
            benchmarks.calls();
        }
        benchmarks.stalls();
        benchmarks.print();
        Scale.measure();
    }

    private void bursts() throws IOException {
        broadcast("64 in flight", BURST);
        for (Map.Entry<String, Server> system : oursAnd("Node", socketIo)) {
            broadcast("Socket.IO", system.getKey(), List.of(system.getValue()), Protocol.SOCKET_IO, BURST);
        }
        for (Map.Entry<String, List<Server>> system : clusters.entrySet()) {
            broadcast("Two nodes and Redis", system.getKey(), system.getValue(), Protocol.JSON, BURST);
        }
    }

    private void calls() throws IOException {
        for (Map.Entry<String, Server> system : oursAnd("STOMP", stomp)) {
            Server server = system.getValue();
            try (Crowd crowd = new Crowd(List.of(server), protocol(server), "/user/queue/echo", 100, 0, leadIn)) {
                note("Request and reply", system.getKey(), crowd.call());
            }
        }
    }

    /** The kernel's buffers hide a stalled client for seconds, so the runs go on until the server has dropped them all. */
    private void stalls() throws IOException {
        for (Map.Entry<String, Server> system : ours.entrySet()) {
            try (Crowd crowd =
                    new Crowd(List.of(system.getValue()), Protocol.JSON, TOPIC, CLIENTS, 200, Duration.ofMillis(200))) {
                Crowd.Result result = crowd.broadcast(BURST);
                for (int run = 0; crowd.hasStalledClients(); run++) {
                    Assert.state(run < 40, "Clients that do not read were never dropped");
                    note("200 do not read", system.getKey(), result);
                    result = crowd.broadcast(BURST);
                }
            }
        }
    }

    private List<Map.Entry<String, Server>> oursAnd(String name, Server peer) {
        return Stream.concat(ours.entrySet().stream(), Stream.of(Map.entry(name, peer)))
                .toList();
    }

    private Protocol protocol(Server server) {
        return server.equals(stomp) ? Protocol.STOMP : Protocol.JSON;
    }

    private void broadcast(String workload, int window) throws IOException {
        for (Map.Entry<String, Server> system : single.entrySet()) {
            broadcast(workload, system.getKey(), List.of(system.getValue()), protocol(system.getValue()), window);
        }
    }

    private void broadcast(String workload, String system, List<Server> nodes, Protocol protocol, int window)
            throws IOException {
        // The nodes share the cores, so each needs its own time to warm up.
        try (Crowd crowd = new Crowd(nodes, protocol, TOPIC, CLIENTS, 0, leadIn.multipliedBy(nodes.size()))) {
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
