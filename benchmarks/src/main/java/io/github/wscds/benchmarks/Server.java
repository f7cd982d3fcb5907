package io.github.wscds.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.springframework.util.Assert;
import redis.embedded.core.ExecutableProvider;

/** A server in a process of its own, which logs to {@code target}. */
record Server(Process process, int port, String javaHome) implements AutoCloseable {

    static Server script(String runtime, String file, Map<String, String> environment) throws IOException {
        return start(List.of(runtime, file), freePort(), environment, Platform.TOMCAT.javaHome());
    }

    static Server redis(int port) throws IOException {
        return start(
                List.of(
                        ExecutableProvider.newJarResourceProvider().get().getPath(),
                        "--bind",
                        "127.0.0.1",
                        "--port",
                        Integer.toString(port),
                        "--save",
                        ""),
                port,
                Map.of(),
                Platform.TOMCAT.javaHome());
    }

    static Server start(List<String> command, int port, Map<String, String> environment, String javaHome)
            throws IOException {
        File log = new File("target/server-" + port + ".log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log));
        builder.environment().putAll(environment);
        builder.environment().put("PORT", Integer.toString(port));
        Process process = builder.start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        for (int tries = 0; !listens(port); tries++) {
            Assert.state(process.isAlive() && tries < 1200, () -> "A server did not start. See " + log);
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
        }
        return new Server(process, port, javaHome);
    }

    private static boolean listens(int port) {
        try (Socket probe = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return probe.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }

    /** Below the ephemeral range, so that no client takes it while its server restarts. */
    static int freePort() {
        return ThreadLocalRandom.current()
                .ints(20_000, 30_000)
                .filter(port -> !listens(port))
                .findFirst()
                .orElseThrow();
    }

    long cpuNanos() {
        return process.info().totalCpuDuration().orElseThrow().toNanos();
    }

    /** Returns the bytes that survive a full collection. */
    long liveHeap() throws IOException {
        Process histogram =
                new ProcessBuilder(javaHome + "/bin/jcmd", Long.toString(process.pid()), "GC.class_histogram").start();
        String text = new String(histogram.getInputStream().readAllBytes(), UTF_8).strip();
        return Long.parseLong(text.substring(text.lastIndexOf(' ') + 1));
    }

    /** Counts the process's threads ({@code task}) or file descriptors ({@code fd}). */
    int count(String kind) {
        return requireNonNull(new File("/proc/" + process.pid() + "/" + kind).list()).length;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
