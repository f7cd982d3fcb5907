package io.github.wscds.it.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Runs a file of {@code interop/} under Node's test runner. */
public final class NodeTest {

    private NodeTest() {}

    /** Fails with the runner's report unless its tests pass. The settings become environment variables. */
    public static void run(String file, Map<String, ?> settings) throws IOException, InterruptedException {
        Path report = Files.createTempFile(Path.of("target"), "node", ".txt");
        ProcessBuilder node = new ProcessBuilder(
                        "node",
                        "--test",
                        "--test-reporter=tap",
                        "--test-timeout=" + 4 * App.PATIENCE.toMillis(),
                        "../interop/" + file)
                .redirectErrorStream(true)
                .redirectOutput(report.toFile());
        settings.forEach((name, value) -> node.environment().put(name, value.toString()));
        int status = node.start().waitFor();
        assertThat(Files.readString(report)).containsPattern("# pass [1-9]").contains("# fail 0");
        assertThat(status).as(Files.readString(report)).isZero();
    }
}
