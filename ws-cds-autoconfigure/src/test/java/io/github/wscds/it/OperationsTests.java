package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.Audience;
import io.github.wscds.WsConnection;
import io.github.wscds.WsFacade;
import io.github.wscds.WsListener;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Database;
import io.github.wscds.it.support.Redis;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.transport.ReceiverContext;
import io.micrometer.observation.transport.SenderContext;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;

class OperationsTests {

    @Test
    void metersTheEndpointAndTheLogTellWhatHappens() {
        try (App app = App.with(Watched.class)
                .set("management.endpoints.web.exposure.include=wscds")
                .start()) {
            MeterRegistry meters = app.bean(MeterRegistry.class);
            Client client = app.connect("/ws/watched", "alice");
            assertThat(client.result("logged", "{}").asBoolean())
                    .as("the connection's id is in the MDC")
                    .isTrue();
            client.errorCode("made-up", "{}");
            app.connect("/ws/watched", "carol").result("logged", "{}");
            app.ws().emit("watched", "undeclared", 1);
            assertThat(meters.get("ws.cds.connections").gauge().value()).isEqualTo(2);
            assertThat(meters.get("ws.cds.recipients").functionCounter().count())
                    .isEqualTo(2);
            assertThat(meters.get("ws.cds.emit").tag("event", "other").timer().count())
                    .isOne();
            assertThat(JsonMapper.shared()
                            .readTree(app.http("GET", "/actuator/wscds", "alice", "")
                                    .body())
                            .at("/services/0"))
                    .isEqualTo(
                            json(
                                    "{'path':'/ws/watched','format':'json','handles':['logged'],'emits':[],'connections':2,'received':3,'broadcasts':1,'recipients':2}"));
            client.leave(4001, "");
            await().until(() -> meters.get("ws.cds.closes")
                            .tag("code", "4xxx")
                            .functionCounter()
                            .count()
                    == 1);
            assertThat(meters.get("ws.cds.handle").timers())
                    .extracting(timer -> timer.getId().getTag("event"))
                    .containsExactly("logged");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"adapter", "stream", "outbox"})
    void aTraceGoesFromAnHttpRequestThroughRedisToTheOtherNode(String way) {
        String setting = "ws-cds.recovery.enabled=" + way.equals("stream");
        try (Redis redis = new Redis().start();
                App first = App.with(Watched.class, Posts.class, Tracer.class)
                        .redis(redis.port())
                        .set(way.equals("outbox") ? TransactionTests.settings(Database.H2.create()) : new String[0])
                        .set(setting)
                        .start();
                App second = App.with(Watched.class, Tracer.class)
                        .redis(redis.port())
                        .set(setting)
                        .start()) {
            first.http("POST", "/post?outbox=" + way.equals("outbox"), "alice", "", "trace", "abc");
            await().until(() -> second.bean(Tracer.class).spans.contains("ws.cds.deliver abc"));
            assertThat(second.bean(MeterRegistry.class)
                            .get("ws.cds.redis.connected")
                            .gauge()
                            .value())
                    .isOne();
        }
    }

    @Test
    void aLimitThatACommandHitsNamesItsConnectionAndWhatWaitsIsMeasured() {
        try (App app = App.with(Watched.class, Breaches.class)
                .set("ws-cds.limits.contexts=1", "ws-cds.limits.send-buffer=64MB")
                .start()) {
            app.raw("/ws/watched", "carol");
            app.ws().enter("watched", Audience.everyone(), "a", "b");
            assertThat(app.bean(Breaches.class).seen).containsExactly("ws-cds.limits.contexts carol");
            app.ws().emit("watched", "big", "x".repeat(30_000_000));
            assertThat(app.bean(MeterRegistry.class)
                            .get("ws.cds.queued.bytes")
                            .gauge()
                            .value())
                    .isGreaterThan(30_000_000);
        }
    }

    static class Breaches implements WsListener {

        final Queue<String> seen = new ConcurrentLinkedQueue<>();

        @Override
        public void onLimitExceeded(String limit, WsConnection connection) {
            seen.add(limit + " " + connection.user().getName());
        }
    }

    @WsService
    static class Watched {

        @WsEvent
        boolean logged(WsSocket socket) {
            return socket.id().toString().equals(MDC.get("wsConnection"));
        }
    }

    @RestController
    record Posts(WsFacade ws) {

        @PostMapping("/post")
        void post(boolean outbox) {
            (outbox ? ws.outbox() : ws).emit("watched", "posted", 1);
        }
    }

    /** Does what a tracer's handlers do: takes an id from a carrier or the parent, and puts it into a carrier. */
    static class Tracer implements ObservationHandler<Observation.Context> {

        final Queue<String> spans = new ConcurrentLinkedQueue<>();

        @Override
        public boolean supportsContext(Observation.Context context) {
            return true;
        }

        @Override
        @SuppressWarnings({"unchecked", "rawtypes"})
        public void onStart(Observation.Context context) {
            String id = context instanceof ReceiverContext receiver
                    ? receiver.getGetter().get(receiver.getCarrier(), "trace")
                    : context.getParentObservation() == null
                            ? null
                            : context.getParentObservation().getContextView().get("trace");
            if (id != null) {
                context.put("trace", id);
                spans.add(context.getName() + " " + id);
                if (context instanceof SenderContext sender) {
                    sender.getSetter().set(sender.getCarrier(), "trace", id);
                }
            }
        }
    }
}
