package io.github.wscds.benchmarks;

import io.github.wscds.client.WsClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Two small nodes under numbered traffic, while clients come, go, stall and misbehave, Redis is killed each minute, and
 * one node is killed halfway. The other is checked for leaks. It exits with 1 at any fault.
 */
public final class Soak {

    private static final int TICKS_PER_SECOND = 20;
    private static final List<String> SERVICES = List.of("kept", "plain");

    private final Random random = new Random(1);
    private final List<Witness> witnesses = new ArrayList<>();
    private final Deque<Line> rogues = new ArrayDeque<>();
    private final List<WsClient> publishers = new ArrayList<>();
    private Server redis = Server.redis(Server.freePort());
    private final Server steady = node(Server.freePort());
    private Server restarted = node(Server.freePort());
    private CompletableFuture<?> restart = CompletableFuture.completedFuture(null);
    private volatile long redisBackAt = System.nanoTime();
    private long sent;

    private Soak() throws IOException {
        for (int n = 0; n < 80; n++) {
            witnesses.add(new Witness(
                    SERVICES.get(n % 2),
                    "ab".charAt(n / 2 % 2) + "-" + n,
                    "room" + n / 4 % 2,
                    "tab" + n % 5,
                    () -> redisBackAt));
        }
    }

    private void connectPublishers() {
        for (int n = 0; n < 4; n++) {
            publishers.add(WsClient.builder(URI.create("ws://127.0.0.1:%d/ws/%s?user=%c"
                            .formatted(steady.port(), SERVICES.get(n % 2), "ab".charAt(n / 2))))
                    .connect());
            publishers.get(n).connected().join();
        }
    }

    private Server node(int port) throws IOException {
        return Platform.TOMCAT.start(
                SoakServer.class,
                port,
                "-Xmx256m",
                "-XX:+ExitOnOutOfMemoryError",
                "--ws-cds.adapter.type=redis",
                "--spring.data.redis.url=redis://127.0.0.1:" + redis.port(),
                "--ws-cds.recovery.max-age=20s");
    }

    public static void main(String[] arguments) throws IOException {
        int seconds = 60 * (arguments.length > 0 ? Integer.parseInt(arguments[0]) : 10);
        Soak soak = new Soak();
        // The baseline comes after one fault of each kind, when classes are loaded and pools have begun.
        soak.run(25);
        long[] before = soak.atRest();
        soak.run(seconds);
        long[] after = soak.atRest();

        if (!isBack(before, after)) {
            Witness.FAULTS.add("The node has not returned to its baseline");
        }
        if (Witness.WHISPERS.sum() == 0) {
            Witness.FAULTS.add("No event for a user, a role or a tab has arrived");
        }
        System.out.printf(
                "%,d events for rooms and %,d for users, roles and tabs checked; %d gaps, each after recovered=false. Heap, threads and descriptors: %s before, %s after. %d faults%n",
                Witness.EVENTS.sum(),
                Witness.WHISPERS.sum(),
                Witness.ADMITTED_GAPS.sum(),
                Arrays.toString(before),
                Arrays.toString(after),
                Witness.FAULTS.size());
        Witness.FAULTS.stream().limit(100).forEach(System.out::println);
        System.exit(Witness.FAULTS.isEmpty() ? 0 : 1);
    }

    private void run(int seconds) throws IOException {
        connectPublishers();
        witnesses.forEach(witness -> witness.reconnect(steady.port()));
        long start = System.nanoTime();
        for (int tick = 1; tick <= seconds * TICKS_PER_SECOND; tick++) {
            publish();
            witnesses
                    .get(random.nextInt(witnesses.size()))
                    .reconnect((random.nextBoolean() ? steady : restarted).port());
            if (tick % TICKS_PER_SECOND == 0) {
                misbehave();
                breakSomething(tick / TICKS_PER_SECOND, seconds);
            }
            LockSupport.parkNanos(start + TimeUnit.SECONDS.toNanos(tick) / TICKS_PER_SECOND - System.nanoTime());
        }
        restart.join();
        witnesses.forEach(witness -> witness.reconnect(restarted.port()));
        long target = sent;
        for (int tries = 0;
                tries < 300 && witnesses.stream().anyMatch(witness -> witness.lastTick() < target);
                tries++) {
            publish();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
        }
        witnesses.stream()
                .filter(witness -> witness.lastTick() < target)
                .forEach(witness -> Witness.FAULTS.add("A client is stuck: " + witness));
    }

    private void publish() {
        for (int n = 0; n < 8; n++) {
            publishers
                    .get(n / 2)
                    .emit(
                            "publish",
                            new SoakServer.Tick(
                                    n < 4 ? "a" : "b", "room" + n % 2, sent, "x".repeat(sent % 10 == 0 ? 50_000 : 100)))
                    .join();
        }
        for (int publisher = 0; publisher < 4; publisher++) {
            publishers
                    .get(publisher)
                    .emit("whisper", SoakServer.Whisper.number(sent, publisher < 2 ? "a" : "b"))
                    .join();
        }
        sent++;
    }

    /** Adds a client that never reads, and may send what it should not. */
    private void misbehave() throws IOException {
        Line rogue = new Line(
                steady.port(),
                "/ws/" + SERVICES.get(random.nextInt(2)) + "?user=a-rogue&resume=none&context=room0&context=room1");
        rogues.add(rogue);
        try {
            rogue.send(List.of("{}", "{\"event\":", "[".repeat(5000), "x".repeat(1_100_000))
                    .get(random.nextInt(4)));
        } catch (IOException closed) {
            rogue.close();
        }
        if (rogues.size() > 45) {
            rogues.remove().close();
        }
    }

    private void breakSomething(int second, int seconds) throws IOException {
        if (second % 60 == 15) {
            redisBackAt = System.nanoTime();
            redis.close();
        } else if (second % 60 == 18) {
            redis = Server.redis(redis.port());
            redisBackAt = System.nanoTime();
        }
        if (second == seconds / 2 + 1) {
            restarted.close();
            restart = CompletableFuture.runAsync(() -> {
                try {
                    restarted = node(restarted.port());
                } catch (IOException ex) {
                    throw new UncheckedIOException(ex);
                }
            });
        }
    }

    /** Sends all clients away, and measures once the history has aged out and idle threads have ended, which takes a minute. */
    private long[] atRest() throws IOException {
        witnesses.forEach(Witness::leave);
        publishers.forEach(WsClient::close);
        publishers.clear();
        while (!rogues.isEmpty()) {
            rogues.remove().close();
        }
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(90));
        return new long[] {steady.liveHeap(), steady.count("task"), steady.count("fd")};
    }

    private static boolean isBack(long[] before, long[] after) {
        return after[0] <= before[0] + 5_000_000 && after[1] <= before[1] + 5 && after[2] <= before[2] + 5;
    }
}
