package io.github.wscds.autoconfigure;

import io.github.wscds.internal.dispatch.Catalog;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.support.Telemetry;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** Lists the services with their events and this node's counts. */
@Endpoint(id = "wscds")
final class ServicesEndpoint {

    private final Catalog catalog;
    private final Engine engine;
    private final Telemetry telemetry;

    ServicesEndpoint(Catalog catalog, Engine engine, Telemetry telemetry) {
        this.catalog = catalog;
        this.engine = engine;
        this.telemetry = telemetry;
    }

    @ReadOperation
    public Map<String, List<Description>> services() {
        return Map.of(
                "services",
                catalog.all().stream()
                        .map(contract -> {
                            String path = contract.service().path();
                            Telemetry.Counts counts = telemetry.of(path);
                            return new Description(
                                    path,
                                    contract.service().format(),
                                    contract.received().keySet(),
                                    contract.sent().keySet(),
                                    engine.connectionCount(path),
                                    counts.received().sum(),
                                    counts.broadcasts().sum(),
                                    counts.recipients().sum());
                        })
                        .toList());
    }

    record Description(
            String path,
            String format,
            Set<String> handles,
            Set<String> emits,
            long connections,
            long received,
            long broadcasts,
            long recipients) {}
}
