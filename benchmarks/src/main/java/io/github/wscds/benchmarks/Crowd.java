package io.github.wscds.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** Many clients on one thread, spread over the nodes of a system. */
final class Crowd implements AutoCloseable {

    private static final Duration MEASURED = Duration.ofSeconds(2);

    private final List<Server> nodes;
    private final Protocol protocol;
    private final Duration leadIn;
    private final List<Line> lines = new ArrayList<>();
    private final List<Line> stalledLines = new ArrayList<>();
    private final Selector selector = Selector.open();
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(64 * 1024);
    private int sent;

    /** Connects. The last clients, as many as are stalled, never read. */
    Crowd(List<Server> nodes, Protocol protocol, String destination, int clients, int stalled, Duration leadIn)
            throws IOException {
        this.leadIn = leadIn;
        this.nodes = nodes;
        this.protocol = protocol;
        for (int n = 0; n < clients; n++) {
            Line line = new Line(nodes.get(n % nodes.size()).port(), protocol.target());
            lines.add(line);
            protocol.greet(line);
            protocol.subscribe(line, destination);
            if (n < clients - stalled) {
                line.channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, line);
            } else {
                stalledLines.add(line);
            }
        }
        // Not every peer says when a subscription holds.
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(500));
    }

    /** One client sends, with so many messages in flight, and all receive. */
    Result broadcast(int window) throws IOException {
        Meter meter = new Meter();
        int audience = selector.keys().size();
        int[] arrivals = new int[window];
        long[] sentAt = new long[window];
        int[] done = {sent};
        IntConsumer arrived = number -> {
            if (++arrivals[number % window] == audience) {
                arrivals[number % window] = 0;
                done[0]++;
                meter.add(audience, sentAt[number % window]);
            }
        };
        while (!meter.isOver() || done[0] < sent) {
            while (sent - done[0] < window && !meter.isOver()) {
                sentAt[sent % window] = System.nanoTime();
                lines.get(0).send(protocol.message("message", sent++, false));
            }
            for (Line line : done[0] < sent ? ready() : List.<Line>of()) {
                line.read(buffer, arrived);
            }
        }
        return meter.result();
    }

    boolean hasStalledClients() {
        stalledLines.removeIf(Line::isDropped);
        return !stalledLines.isEmpty();
    }

    /** Each client asks, and asks again when it has its answer. */
    Result call() throws IOException {
        Meter meter = new Meter();
        Map<Line, Long> open = new HashMap<>();
        Collection<Line> idle = new ArrayList<>(lines);
        while (!meter.isOver()) {
            for (Line line : idle) {
                open.put(line, System.nanoTime());
                line.send(protocol.message("echo", line.expected, true));
            }
            idle.clear();
            for (Line line : ready()) {
                line.read(buffer, number -> {
                    meter.add(1, requireNonNull(open.get(line)));
                    idle.add(line);
                });
            }
        }
        return meter.result();
    }

    private List<Line> ready() throws IOException {
        List<Line> ready = new ArrayList<>();
        Assert.state(
                selector.select(key -> ready.add((Line) key.attachment()), 20_000) > 0,
                "A message was lost, or the server has stalled");
        return ready;
    }

    @Override
    public void close() throws IOException {
        selector.close();
        for (Line line : lines) {
            line.close();
        }
    }

    /**
     * One run.
     *
     * @param rate deliveries or answers per second
     * @param cpu the servers' microseconds for each
     * @param p99 the milliseconds until the last recipient has a message
     * @param generator the share of the time that the clients' thread was busy. Near 1, it is the limit.
     */
    record Result(double rate, double cpu, double p99, double generator) {}

    /** Counts between the first completion after the warm-up and the first after the measured time. */
    private final class Meter {

        private final long began = System.nanoTime();
        private final List<Long> latencies = new ArrayList<>();
        private long start;
        private long cpuAtStart;

        private long ownCpuAtStart;
        private long count;
        private @Nullable Result result;

        void add(int deliveries, long sentAt) {
            long now = System.nanoTime();
            if (start == 0 && now - began > leadIn.toNanos()) {
                start = now;
                cpuAtStart = cpu();
                ownCpuAtStart = ownCpu();
            } else if (start != 0 && result == null) {
                count += deliveries;
                latencies.add(now - sentAt);
                if (now - start > MEASURED.toNanos()) {
                    Collections.sort(latencies);
                    result = new Result(
                            count * 1e9 / (now - start),
                            (cpu() - cpuAtStart) / 1e3 / count,
                            latencies.get(latencies.size() * 99 / 100) / 1e6,
                            (double) (ownCpu() - ownCpuAtStart) / (now - start));
                }
            }
        }

        boolean isOver() {
            return result != null;
        }

        Result result() {
            return requireNonNull(result);
        }

        private static long ownCpu() {
            return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        }

        private long cpu() {
            return nodes.stream().mapToLong(Server::cpuNanos).sum();
        }
    }
}
