package io.github.wscds.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import io.github.wscds.Audience;
import io.github.wscds.WsException;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.autoconfigure.WsCdsClientAutoConfiguration;
import io.github.wscds.client.WsClient;
import io.github.wscds.client.WsClientBuilder;
import io.github.wscds.client.WsClients;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Relay;
import java.io.IOException;
import java.net.URI;
import java.security.Principal;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.http.HttpHeaders;

class JavaClientTests {

    private static final String ALICE = App.withLogin("alice").get("Authorization");

    @AutoClose
    private static final App APP = App.with(
                    Hub.class, Greeter.class, InPcp.class, InCloudEvents.class, InGeneric.class, InWsKit.class)
            .start();

    private final BlockingQueue<Object> heard = new LinkedBlockingQueue<>();

    @AfterEach
    void reset() {
        APP.reset();
    }

    private static WsClient connect(int port, String path, String format, boolean socketIo) {
        WsClientBuilder builder = WsClient.builder(URI.create("ws://127.0.0.1:" + port + path))
                .format(format)
                .header("Authorization", ALICE)
                .backoff(Duration.ofMillis(20), Duration.ofMillis(200));
        WsClient client = APP.track((socketIo ? builder.socketIo() : builder).connect());
        client.connected().orTimeout(App.PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
        return client;
    }

    private Object next() {
        return await().until(heard::poll, Objects::nonNull);
    }

    private static String codeOf(CompletableFuture<?> call) {
        return ((WsException) catchThrowable(call::join).getCause()).getCode();
    }

    @ParameterizedTest
    @CsvSource({
        "json, false",
        "pcp, false",
        "cloudevent, false",
        "generic, false",
        "ws-kit, false",
        "json, true",
        "pcp, true",
        "cloudevent, true",
        "generic, true",
        "ws-kit, true"
    })
    void itEmitsListensAndCallsInEveryFormatOverBothTransports(String format, boolean socketIo) {
        WsClient client = connect(APP.port(), format.equals("json") ? "/ws/hub" : "/ws/" + format, format, socketIo);
        Hub.Said said = new Hub.Said("a:b", "漢\n😀", 3);
        client.on("said", Hub.Said.class, heard::add).enter("a:b");
        client.emit("say", said).join();
        assertThat(next()).isEqualTo(said);
        assertThat(client.call("sum", Map.of("a", 2, "b", 3), Hub.Sum.class).join())
                .isEqualTo(new Hub.Sum(5));
        assertThat(client.call("who", null, String.class).join()).startsWith("alice");
        assertThat(codeOf(client.call("sum", Map.of("a", 1.5), Hub.Sum.class))).isEqualTo("INVALID_ARGUMENT");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void afterACutCallsFailAndItReturnsToItsContextsButNotAfterAKick(boolean socketIo) throws IOException {
        Relay relay = APP.track(new Relay(APP.port(), false));
        WsClient client = connect(relay.port(), "/ws/hub?id=7", "json", socketIo);
        client.on("news", Integer.class, (n, headers) -> heard.add(n + " " + headers.asMap()));
        client.enter("kept");
        client.enter("left");
        client.exit("left");
        CompletableFuture<Void> pending = client.call("never", null, Void.class);
        assertThat(client.call("who", null, Map.of("h", 1), String.class).join())
                .isEqualTo("alice 7 {h=1}");

        relay.cut();
        assertThat(codeOf(pending)).isEqualTo("UNAVAILABLE");
        client.connected()
                .thenCompose(connected -> client.call("who", null, String.class))
                .join();
        APP.ws().emit("hub", "news", 1, Audience.contexts("left"));
        APP.ws().withHeaders(Map.of("ws", Map.of("k", "v"))).emit("hub", "news", 2, Audience.contexts("kept"));
        assertThat(next()).isEqualTo("2 {k=v}");

        client.emit("kick", null);
        await().until(() -> client.connected().isCompletedExceptionally());
        assertThat(codeOf(client.emit("note", "x"))).isEqualTo("UNAVAILABLE");
    }

    @ParameterizedTest
    @CsvSource({
        "/ws/hub, , false, UNAUTHENTICATED", "/ws/hub, dave, false, PERMISSION_DENIED",
                "/ws/none, alice, false, NOT_FOUND",
        "/ws/hub, , true, UNAUTHENTICATED", "/ws/hub, dave, true, PERMISSION_DENIED", "/ws/none, alice, true, NOT_FOUND"
    })
    void aRefusalFailsTheWaitAndAnotherLoginStillGetsIn(String path, String user, boolean socketIo, String code) {
        AtomicReference<String> login = new AtomicReference<>("Basic "
                + HttpHeaders.encodeBasicAuth(
                        requireNonNullElse(user, "alice"), requireNonNullElse(user, "wrong"), UTF_8));
        WsClientBuilder builder = WsClient.builder(URI.create("ws://127.0.0.1:" + APP.port() + path))
                .header("Authorization", login::get)
                .backoff(Duration.ofMillis(20), Duration.ofMillis(200));
        WsClient client = APP.track((socketIo ? builder.socketIo() : builder).connect());
        assertThat(codeOf(client.connected())).isEqualTo(code);
        if (path.equals("/ws/hub")) {
            login.set(ALICE);
            await().ignoreExceptions()
                    .until(() -> client.call("who", null, String.class).join().startsWith("alice"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void itReturnsAtOnceAfterTheServersCloseFrame(boolean socketIo) {
        WsClient client = connect(APP.port(), "/ws/greeter", "json", socketIo);
        client.call("sync", null, Void.class).join();
        client.on("welcome", Integer.class, heard::add).emit("sync", "x".repeat(1_100_000));
        assertThat(next()).isEqualTo(2);
    }

    @Test
    void listenersOfTheSetUpHearTheGreetingAndOnlyTheirOwnName() {
        APP.track(WsClient.builder(URI.create("ws://127.0.0.1:" + APP.port() + "/ws/greeter"))
                .header("Authorization", ALICE)
                .connect(client -> client.on("welcome", Integer.class, heard::add)));
        assertThat(next()).isEqualTo(2);
    }

    @Test
    void aCloudEventIsHeardUnderItsDottedName() {
        connect(APP.port(), "/ws/cloudevent", "cloudevent", false).on("order.created", Hub.Sum.class, heard::add);
        APP.ws().emit("cloudevent", "order.created", new Hub.Sum(1));
        assertThat(next()).isEqualTo(new Hub.Sum(1));
    }

    @WsService
    static class Greeter {

        @WsEvent
        void wsConnect(WsSocket socket) {
            socket.emit("not.welcome", 1);
            socket.emit("welcome", 2);
        }

        @WsEvent
        void sync() {}
    }

    @Test
    void propertiesDescribeNamedClients() {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(WsCdsClientAutoConfiguration.class))
                .withPropertyValues(
                        "ws-cds.clients.hub.url=http://127.0.0.1:" + APP.port() + "/ws/hub",
                        "ws-cds.clients.hub.socket-io=true",
                        "ws-cds.clients.hub.headers.Authorization=" + ALICE,
                        "ws-cds.clients.hub.call-timeout=1s")
                .run(context -> {
                    WsClient client = context.getBean(WsClients.class).get("hub");
                    client.connected().get();
                    assertThat(codeOf(client.call("never", null, Void.class))).isEqualTo("DEADLINE_EXCEEDED");
                    assertThatIllegalArgumentException()
                            .isThrownBy(() -> context.getBean(WsClients.class).get("other"))
                            .withMessageContaining("[hub]");
                });
    }

    /** The hub's handlers once more, since a record belongs to one service. */
    abstract static class Twin {

        @WsEvent
        void say(Hub.Said said, WsSocket socket) {
            socket.broadcastAll("said", said, Audience.everyone(), Map.of("ws", Map.of("pcp-event", "said")));
        }

        @WsEvent
        Hub.Sum sum(int a, int b) {
            return new Hub.Sum(a + b);
        }

        @WsEvent
        String who(Principal user) {
            return user.getName();
        }
    }

    @WsService(path = "pcp", format = "pcp")
    static class InPcp extends Twin {}

    @WsService(path = "cloudevent", format = "cloudevent")
    static class InCloudEvents extends Twin {}

    @WsService(path = "generic", format = "generic")
    static class InGeneric extends Twin {}

    @WsService(path = "ws-kit", format = "ws-kit")
    static class InWsKit extends Twin {}
}
