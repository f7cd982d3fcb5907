package io.github.wscds.internal.support;

import static java.util.Objects.requireNonNull;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.transport.Kind;
import io.micrometer.observation.transport.ReceiverContext;
import io.micrometer.observation.transport.SenderContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Counts and observes what the services do. No tag comes from a client, so the number of series is bounded. */
public final class Telemetry {

    /** The tag of an event that is not declared. */
    public static final String OTHER = "other";

    /** The tags of closes: the codes that have a meaning here, any other, and the application's range. */
    public static final List<String> CLOSES =
            List.of("1000", "1001", "1002", "1006", "1008", "1009", "1011", "1012", "1013", OTHER, "4xxx");

    private final Map<String, Counts> services = new ConcurrentHashMap<>();
    private volatile ObservationRegistry registry = ObservationRegistry.NOOP;

    public void observeWith(ObservationRegistry observations) {
        this.registry = observations;
    }

    public Counts of(String path) {
        return services.computeIfAbsent(path, key -> new Counts());
    }

    /** Observes an emit, which is given the headers of its trace. */
    public void emit(String path, String event, Consumer<Map<String, String>> work) {
        Map<String, String> trace = new HashMap<>();
        Observation.createNotStarted(
                        "ws.cds.emit",
                        () -> {
                            SenderContext<Map<String, String>> context = new SenderContext<>(
                                    (carrier, name, value) -> trace.put(name, value), Kind.PRODUCER);
                            context.setCarrier(trace);
                            return context;
                        },
                        registry)
                .lowCardinalityKeyValue("service", path)
                .lowCardinalityKeyValue("event", event)
                .observe(() -> work.accept(trace));
    }

    /** Observes the delivery of what has come by way of the cluster. */
    public void deliver(String path, Map<String, String> trace, Runnable work) {
        Observation.createNotStarted(
                        "ws.cds.deliver",
                        () -> {
                            ReceiverContext<Map<String, String>> context =
                                    new ReceiverContext<>(Map::get, Kind.CONSUMER);
                            context.setCarrier(trace);
                            return context;
                        },
                        registry)
                .lowCardinalityKeyValue("service", path)
                .observe(work);
    }

    /** Starts to observe a handler. */
    public Observation handle(String path, String event) {
        return Observation.createNotStarted("ws.cds.handle", registry)
                .lowCardinalityKeyValue("service", path)
                .lowCardinalityKeyValue("event", event)
                .start();
    }

    /** The counters of one service on this node. */
    public record Counts(
            LongAdder received, LongAdder broadcasts, LongAdder recipients, Map<String, LongAdder> closes) {

        Counts() {
            this(
                    new LongAdder(),
                    new LongAdder(),
                    new LongAdder(),
                    CLOSES.stream().collect(Collectors.toUnmodifiableMap(tag -> tag, tag -> new LongAdder())));
        }

        public void closed(int code) {
            requireNonNull(closes.getOrDefault(code >= 4000 ? "4xxx" : Integer.toString(code), closes.get(OTHER)))
                    .increment();
        }
    }
}
