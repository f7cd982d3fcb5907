package io.github.wscds.it.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import redis.embedded.core.ExecutableProvider;

/** Where Redis processes run: in one container if there is Docker, or else here, from the binary in embedded-redis. */
abstract class RedisHost {

    static final RedisHost INSTANCE = DockerClientFactory.instance().isDockerAvailable() ? new Docker() : new Local();

    /** The two JVMs that run the tests each have half of the range. */
    private final int firstPort = 16_000 + 2000 * (Integer.getInteger("fork", 0) % 2);

    /** Below the ephemeral range, so that no client's socket takes a port while its Redis is down. */
    private final Deque<Integer> ports = IntStream.range(0, 2000)
            .map(n -> firstPort + (int) ((ProcessHandle.current().pid() * 50 + n) % 2000))
            .filter(port -> isFree(port) && isFree(port + 10_000))
            .limit(80)
            .boxed()
            .collect(Collectors.toCollection(ConcurrentLinkedDeque::new));

    /** Returns a loopback port, which is the same for a test and for the processes. Its cluster bus is 10,000 above. */
    int nextPort() {
        return ports.remove();
    }

    /** Starts a process, and returns what kills it. */
    abstract Runnable launch(int port, String configuration, boolean sentinel) throws Exception;

    private static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.isBound();
        } catch (IOException ex) {
            return false;
        }
    }

    private static final class Local extends RedisHost {

        private File binary;

        @Override
        synchronized Runnable launch(int port, String configuration, boolean sentinel) throws IOException {
            binary = binary != null
                    ? binary
                    : ExecutableProvider.newJarResourceProvider().get();
            Path folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "redis");
            Path file = Files.writeString(folder.resolve("redis.conf"), "bind 127.0.0.1\n" + configuration);
            ProcessBuilder builder = new ProcessBuilder(binary.getPath(), file.toString())
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(folder.resolve("log").toFile());
            if (sentinel) {
                builder.command().add("--sentinel");
            }
            Process process = builder.start();
            Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
            return () -> process.destroyForcibly().onExit().join();
        }
    }

    private static final class Docker extends RedisHost {

        private final GenericContainer<?> container =
                new GenericContainer<>("redis:7.4-alpine").withCommand("tail", "-f", "/dev/null");

        Docker() {
            container.setPortBindings(super.ports.stream()
                    .map(port -> "127.0.0.1:" + port + ":" + port)
                    .toList());
            container.start();
        }

        @Override
        Runnable launch(int port, String configuration, boolean sentinel) {
            String script = "cd $(mktemp -d) && printf '%s\\n' \"$1\" > redis.conf && redis-server redis.conf "
                    + (sentinel ? "--sentinel" : "");
            run(script, configuration + "\nprotected-mode no\ndaemonize yes\npidfile /tmp/" + port + ".pid");
            return () -> run("kill -9 $(cat \"$1\") || true", "/tmp/" + port + ".pid");
        }

        private void run(String script, String argument) {
            try {
                assertThat(container
                                .execInContainer("sh", "-c", script, "sh", argument)
                                .getExitCode())
                        .isZero();
            } catch (IOException | InterruptedException ex) {
                throw new IllegalStateException(ex);
            }
        }
    }
}
