package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.Audience;
import io.github.wscds.WsFacade;
import io.github.wscds.WsHandshake;
import io.github.wscds.WsIdentifierResolver;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsIgnore;
import io.github.wscds.annotation.WsService;
import io.github.wscds.annotation.WsUser;
import io.github.wscds.internal.dispatch.connection.Threads;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Certificate;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Container;
import jakarta.annotation.PostConstruct;
import java.security.Principal;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.catalina.connector.Connector;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Paths, mixins and the properties that change behaviour. */
class SettingsTests {

    @AutoClose
    private App app;

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void pathsFollowTheClassNameTheBasePathAndTheServletPaths(Container container) {
        app = App.with(GuestBillingService.class, Absolute.class, Placeholder.class)
                .on(container)
                .set(
                        "ws-cds.base-path=/live/",
                        "server.servlet.context-path=/shop",
                        "spring.mvc.servlet.path=/mvc",
                        "feed=a/b")
                .start();
        assertThat(app.handshake("/shop/mvc/live/guest-billing", "alice")).isEqualTo(101);
        assertThat(app.handshake("/shop/mvc/top", "alice")).isEqualTo(101);
        assertThat(app.handshake("/shop/mvc/live/a/b", "alice")).isEqualTo(101);
        assertThat(app.handshake("/shop/mvc/ws/guest-billing", "alice")).isEqualTo(404);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void batchesArriveWholeOverTlsWithAndWithoutTomcatsAsynchronousWrites(boolean asynchronous) {
        App.Builder builder = asynchronous ? App.with(Absolute.class) : App.with(Absolute.class, ClassicIo.class);
        app = builder.set(Certificate.bundle("keystore"))
                .set("server.ssl.bundle=loopback")
                .start();
        Client client = app.connect("/top", "alice");
        IntStream.range(0, 300).forEach(n -> app.ws().emit("/top", "e", "x".repeat(n % 10 == 0 ? 70_000 + n : n)));
        IntStream.range(0, 300)
                .forEach(n -> assertThat(client.next("e").asString()).hasSize(n % 10 == 0 ? 70_000 + n : n));
    }

    @Test
    void beansShareAPathAndOtherBeansMixIn() {
        app = App.with(GuestBillingService.class, SecondHalf.class, Mixin.class).start();
        assertThat(app.handshake("/ws/guest-billing", "carol"))
                .as("the role that one of them requires")
                .isEqualTo(403);
        Client client = app.connect("/ws/guest-billing", "alice");
        assertThat(client.result("first", "{}").intValue()).isEqualTo(1);
        assertThat(client.result("bill:second", "{}").intValue()).isEqualTo(2);
        assertThat(client.result("third", "{}").intValue()).isEqualTo(3);
        app.ws().emit(new Mixin.Paid(5));
        app.ws().emit(new FromALibrary(6));
        assertThat(client.next("paid").path("grossAmount").intValue()).isEqualTo(5);
        assertThat(client.next("late").path("n").intValue()).isEqualTo(6);
    }

    @Test
    void theApplicationsMapperSettingsApplyToPayloadsOnly() {
        app = App.with(GuestBillingService.class, Mixin.class)
                .set(
                        "spring.jackson.property-naming-strategy=SNAKE_CASE",
                        "spring.jackson.serialization.indent-output=true")
                .start();
        Client client = app.connect("/ws/guest-billing", "alice");
        app.ws().emit(new Mixin.Paid(5));
        assertThat(client.nextText()).isEqualTo("{\"event\":\"paid\",\"data\":{\"gross_amount\":5}}");
        app.ws().emit("guest-billing", "addressed", Map.of("user_name", "alice", "card_number", "1"));
        assertThat(client.next("addressed")).isEqualTo(json("{'user_name':'alice'}"));
    }

    @Test
    void propertiesSetTheOperatorsAndRestoreCapsEmptyInclude() {
        app = App.with(Absolute.class)
                .set("ws-cds.operator.include=and", "ws-cds.operator.exclude=and", "ws-cds.empty-include=everyone")
                .start();
        Client carol = app.connect("/top", "carol");
        Audience carolAndAdmin = Audience.users("carol").with(Audience.roles("admin"));
        app.ws().emit("/top", "e", "included", carolAndAdmin);
        app.ws().emit("/top", "e", "excluded", Audience.everyone().except(carolAndAdmin));
        app.ws().disconnect("/top", Audience.users());
        app.ws().emit("/top", "e", "empty", Audience.users());
        assertThat(carol.next("e").asString()).isEqualTo("excluded");
        assertThat(carol.next("e").asString()).isEqualTo("empty");
    }

    @Test
    void handlersFollowSpringBootsSettingForVirtualThreads() {
        app = App.with(Absolute.class)
                .set("spring.threads.virtual.enabled=true")
                .start();
        String thread = app.connect("/top", "alice").result("thread", "{}").asString();
        assertThat(thread)
                .startsWith(Runtime.version().feature() >= 21 ? "VirtualThread" : "Thread")
                .contains("ws-cds-handler");
    }

    @Test
    void aPropertySetsTheDefaultFormat() {
        app = App.with(Absolute.class).set("ws-cds.format=cloudevents").start();
        Client client = app.connect("/top", "alice");
        app.ws().emit("/top", "e", 1);
        assertThat(client.next().path("type").asString()).isEqualTo("Absolute.e");
    }

    @Test
    void aHookChoosesTheIdentifierInsteadOfTheClient() {
        app = App.with(Absolute.class, DeviceIdentifier.class).start();
        Client client = app.connect("/top?id=chosen", "alice", "X-Device", "phone");
        app.ws().emit("/top", "e", 1, Audience.identifiers("chosen"));
        app.ws().emit("/top", "e", 2, Audience.identifiers("alice/phone"));
        assertThat(client.next("e").intValue()).isEqualTo(2);
    }

    @Test
    void aScheduledJobEmitsForATenantAndABeanMayEmitWhileItStarts() {
        app = App.with(Absolute.class, Job.class).tenants().start();
        assertThat(app.connect("/top", "bob").next("tick").asString()).startsWith("scheduling-");
    }

    @Test
    void switchedOffNothingIsServedAndTheFacadeDiscards() {
        app = App.with(Absolute.class, Job.class).set("ws-cds.enabled=false").start();
        assertThat(app.handshake("/top", "alice")).isEqualTo(404);
        assertThat(app.context().getBeanNamesForType(Threads.class)).isEmpty();
    }

    @WsService
    static class GuestBillingService {

        @WsEvent
        int first() {
            return 1;
        }

        @WsEvent
        record Addressed(@WsUser String userName, @WsIgnore String cardNumber) {}
    }

    @WsService(path = "/ws/guest-billing", requires = "admin")
    static class SecondHalf {

        @WsEvent("bill:second")
        int second() {
            return 2;
        }
    }

    @Component
    static class Mixin {

        @WsEvent(path = "guest-billing")
        record Paid(int grossAmount) {}

        @WsEvent(path = "guest-billing")
        int third() {
            return 3;
        }
    }

    @WsEvent(value = "late", path = "guest-billing")
    record FromALibrary(int n) {}

    @WsService(path = "/top")
    static class Absolute {

        @WsEvent
        String thread() {
            return Thread.currentThread().toString();
        }
    }

    @WsService(path = "${feed}")
    static class Placeholder {}

    static class ClassicIo implements TomcatConnectorCustomizer {

        @Override
        public void customize(Connector connector) {
            connector.setProperty("useAsyncIO", "false");
        }
    }

    static class DeviceIdentifier implements WsIdentifierResolver {

        @Override
        public String resolve(Principal user, WsHandshake handshake) {
            return user.getName() + "/" + handshake.headers().getFirst("X-Device");
        }
    }

    @EnableScheduling
    record Job(WsFacade ws) {

        @PostConstruct
        @Scheduled(fixedDelay = 20)
        void tick() {
            ws.forTenant("t2").emit("/top", "tick", Thread.currentThread().getName());
        }
    }
}
