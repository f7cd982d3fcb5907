package io.github.wscds.test;

import io.github.wscds.internal.contract.Contract;
import io.github.wscds.internal.dispatch.Catalog;
import io.github.wscds.internal.format.Formats;
import io.github.wscds.internal.format.JsonFormat;
import io.github.wscds.internal.model.ModelSource;
import io.github.wscds.internal.model.ServiceModel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.junit.jupiter.api.DynamicTest;
import tools.jackson.databind.JsonNode;

/**
 * Tests services with messages that it generates from their contracts. Return {@link #tests()} from a
 * {@code @TestFactory}. It calls the real handlers, in process and in JSON. A handler may refuse a message, but must not
 * fail with {@code INTERNAL}.
 */
public final class WsContractRunner {

    private static final Log logger = LogFactory.getLog(WsContractRunner.class);

    private final WsTester tester;
    private final Map<String, List<JsonNode>> examples = new HashMap<>();
    private final Map<String, Runnable> provocations = new HashMap<>();
    private Set<String> paths = Set.of();
    private UnaryOperator<WsTestConnector> connecting = UnaryOperator.identity();
    private Depth depth = Depth.STANDARD;
    private long seed = Long.getLong("ws-cds.test.seed", 1);

    WsContractRunner(WsTester tester) {
        this.tester = tester;
    }

    /** Tests these services only. */
    public WsContractRunner only(String... services) {
        this.paths = Stream.of(services)
                .map(tester.context().getBean(ModelSource.class).get()::service)
                .map(ServiceModel::path)
                .collect(Collectors.toSet());
        return this;
    }

    /** Describes each connection: its user, its handshake, and how long an answer may take. */
    public WsContractRunner connectAs(UnaryOperator<WsTestConnector> description) {
        this.connecting = description;
        return this;
    }

    /** Gives data for an event, such as a right password. An event with examples is sent with those alone. */
    public WsContractRunner example(String event, Object data) {
        examples.computeIfAbsent(event, key -> new ArrayList<>())
                .add(tester.context().getBean(Formats.class).payloads().toTree(data));
        return this;
    }

    /** Says how to make the server send an event that no client's message causes. */
    public WsContractRunner provoke(String event, Runnable action) {
        provocations.put(event, action);
        return this;
    }

    /** Sets how much is tried. */
    public WsContractRunner depth(Depth chosen) {
        this.depth = chosen;
        return this;
    }

    /** Sets the seed. The default is the system property {@code ws-cds.test.seed}, or else 1. */
    public WsContractRunner seed(long chosen) {
        this.seed = chosen;
        return this;
    }

    /**
     * Returns the tests. A summary is logged when they have run.
     *
     * @throws AssertionError if the application has no service
     */
    public Stream<DynamicTest> tests() {
        Map<String, ServiceChecks> services = new TreeMap<>();
        tester.context().getBeanProvider(Catalog.class).stream()
                .flatMap(catalog -> catalog.all().stream())
                .filter(contract ->
                        paths.isEmpty() || paths.contains(contract.service().path()))
                .forEach(contract -> services.put(contract.service().path(), checks(contract)));
        if (services.isEmpty()) {
            throw new AssertionError(
                    "No @WsService was found. Check that the test loads the beans, in a servlet application.");
        }
        List<DynamicTest> tests = new ArrayList<>();
        services.forEach((path, checks) -> checks.all()
                .forEach((name, check) -> tests.add(DynamicTest.dynamicTest(path + " " + name, check::run))));
        return tests.stream()
                .onClose(() -> services.values().forEach(checks -> logger.info(checks.summary() + ", seed " + seed)));
    }

    private ServiceChecks checks(Contract contract) {
        Supplier<Trial> trials = () -> new Trial(
                contract,
                connecting
                        .apply(tester.to(contract.service().path()))
                        .inProcess()
                        .format(JsonFormat.NAME),
                provocations);
        return new ServiceChecks(
                contract, trials, random -> new Moves(contract, examples, provocations.keySet(), random), depth, seed);
    }

    /** How much is tried. */
    public enum Depth {
        /** 5 random sequences of 8 messages. */
        QUICK(5, 8),
        /** 25 random sequences of 16 messages. */
        STANDARD(25, 16),
        /** 200 random sequences of 40 messages. */
        THOROUGH(200, 40);

        final int sequences;
        final int length;

        Depth(int sequences, int length) {
            this.sequences = sequences;
            this.length = length;
        }
    }
}
