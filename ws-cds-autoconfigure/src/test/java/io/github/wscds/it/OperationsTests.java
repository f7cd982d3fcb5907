package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.WsFacade;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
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
    @ValueSource(booleans = {false, true})
    void aTraceGoesFromAnHttpRequestThroughRedisToTheOtherNode(boolean recovery) {
        String setting = "ws-cds.recovery.enabled=" + recovery;
        try (Redis redis = new Redis().start();
                App first = App.with(Watched.class, Posts.class, Tracer.class)
                        .redis(redis.port())
                        .set(setting)
                        .start();
                App second = App.with(Watched.class, Tracer.class)
                        .redis(redis.port())
                        .set(setting)
                        .start()) {
            first.http("POST", "/post", "alice", "", "trace", "abc");
            await().until(() -> second.bean(Tracer.class).spans.contains("ws.cds.deliver abc"));
            assertThat(second.bean(MeterRegistry.class)
                            .get("ws.cds.redis.connected")
                            .gauge()
                            .value())
                    .isOne();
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
        void post() {
            ws.emit("watched", "posted", 1);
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
