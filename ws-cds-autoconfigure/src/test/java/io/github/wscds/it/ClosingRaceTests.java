package io.github.wscds.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.Audience;
import io.github.wscds.WsCloseException;
import io.github.wscds.WsHandshake;
import io.github.wscds.WsListener;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.delivery.RecipientIndex;
import io.github.wscds.internal.dispatch.Router;
import io.github.wscds.internal.dispatch.connection.Connection;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Link;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.spi.WsFormat;
import io.github.wscds.spi.WsFrame;
import io.github.wscds.spi.WsMessage;
import java.lang.reflect.Proxy;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.test.util.ReflectionTestUtils;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.StringNode;

/** A close that comes while another thread is halfway through its work for the same connection. */
class ClosingRaceTests {

    @AutoClose
    private static final App APP = App.with(Desk.class, Pauses.class, LoginTests.FormLogin.class)
            .ownSecurity()
            .start();

    private final Desk desk = APP.bean(Desk.class);
    private final Pauses pauses = APP.bean(Pauses.class);
    private final Queue<String> asked = new ConcurrentLinkedQueue<>();
    private final String cookie = APP.login("alice");

    @AfterEach
    void reset() {
        pauses.end();
        APP.reset();
        desk.log.clear();
    }

    private Client connect() {
        return APP.connect("/ws/desk", null, "Cookie", cookie);
    }

    @Test
    void aMessageThatIsBeingReadDuringADisconnectIsNotHandled() {
        pauses.at("decode");
        Client client = connect().sendText("visit");
        pauses.awaitArrival();
        APP.ws().disconnect("desk", Audience.everyone(), 4001, "enough");
        await().until(() -> desk.log.contains("wsDisconnect"));
        pauses.end();
        assertThat(client.closing()).isEqualTo("4001 enough");
        APP.reset();
        assertThat(desk.log).containsExactly("wsDisconnect");
    }

    @Test
    void aClientThatLeavesBeforeItIsRefusedHasNoMessageHandled() {
        pauses.at("wsConnect");
        Client client =
                APP.connect("/ws/desk?id=banned", null, "Cookie", cookie).sendText("visit");
        pauses.awaitArrival();
        client.leave(1000, "");
        await().until(() -> !desk.socket.isOpen());
        pauses.end();
        APP.reset();
        assertThat(desk.log).isEmpty();
    }

    @Test
    void aConcurrentMessageThatWaitsAtTheCloseIsHandledBeforeTheEnd() {
        pauses.at("wsConnect");
        Client client = connect().sendText("aside");
        pauses.awaitArrival();
        client.leave(1000, "");
        await().until(() -> !desk.socket.isOpen());
        pauses.end();
        await().until(() -> desk.log.size() == 2);
        assertThat(desk.log).containsExactly("aside in the inbox", "wsDisconnect");
    }

    @Test
    void aLogoutDuringTheHandshakeClosesTheConnection() {
        pauses.at("onUpgrade");
        CompletableFuture<Client> connecting = CompletableFuture.supplyAsync(this::connect);
        pauses.awaitArrival();
        APP.http("POST", "/logout", null, "", "Cookie", cookie);
        pauses.end();
        assertThat(connecting.join().closing()).isEqualTo("1008 The session has ended");
        await().until(() -> APP.bean(RecipientIndex.class).size() == 0);
    }

    @Test
    void anAnswerThatIsBeingWrittenIsSentBeforeAGracefulClose() {
        Client client = connect().sendText("later").sendText("visit");
        assertThat(client.nextText()).isEqualTo("wsResult visit");
        pauses.at("encode");
        CompletableFuture.runAsync(() -> desk.later.complete("done"));
        pauses.awaitArrival();
        CompletableFuture<Void> looked = new CompletableFuture<>();
        Connection connection = connectionOf(desk.socket);
        connection.closeWhenHandled(Closing.SHUTDOWN);
        inboxOf(connection, () -> looked.complete(null));
        looked.join();
        pauses.end();
        assertThat(client.nextText()).isEqualTo("wsResult later");
        assertThat(client.closing()).startsWith("1001");
    }

    @Test
    void aClientThatIsDisconnectedBeforeItsLinkOpensIsStillRefusedItsBroadcasts() {
        Connection connection = admit("banned");
        APP.ws().emit("desk", "secret", 1);
        APP.ws().disconnect("desk", Audience.everyone());
        connection.opened(link());
        await().until(() -> asked.contains("close") || asked.contains("write"));
        connection.abort();
        assertThat(asked).doesNotContain("write");
    }

    @Test
    void aShutdownSendsNoBroadcastPastAConnectHandlerThatHasNotDecided() {
        pauses.at("wsConnect");
        Client client = connect();
        pauses.awaitArrival();
        APP.ws().emit("desk", "secret", 1);
        ReflectionTestUtils.invokeMethod(connectionOf(desk.socket), "closeNow", Closing.SHUTDOWN);
        assertThat(client.closing()).startsWith("1001");
        assertThat(client.unread()).isEmpty();
    }

    @Test
    void aLinkThatOpensDuringAnAbortIsAborted() {
        Connection connection = admit("tab");
        connection.whenClosing(() -> connection.opened(link()));
        connection.abort();
        assertThat(asked).contains("abort");
    }

    private static Connection admit(String identifier) {
        MockHttpServletRequest request = new MockHttpServletRequest();
        request.setParameter("id", identifier);
        return (Connection) APP.bean(Router.class).open("/ws/desk", request, null);
    }

    /** No container lets a test choose the moment at which its link opens. */
    private Link link() {
        return (Link) Proxy.newProxyInstance(
                Link.class.getClassLoader(),
                new Class<?>[] {Link.class},
                (proxy, method, arguments) -> asked.add(method.getName()));
    }

    private static Connection connectionOf(WsSocket socket) {
        return (Connection) ReflectionTestUtils.getField(socket, "connection");
    }

    private static void inboxOf(Connection connection, Runnable step) {
        ReflectionTestUtils.invokeMethod(ReflectionTestUtils.getField(connection, "inbox"), "add", step);
    }

    @WsService(format = "pausing", requires = WsService.ANYONE)
    static class Desk {

        final Queue<String> log = new ConcurrentLinkedQueue<>();
        final CompletableFuture<String> later = new CompletableFuture<>();
        private final Pauses pauses;
        volatile WsSocket socket;
        private volatile Thread inbox;

        Desk(Pauses pauses) {
            this.pauses = pauses;
        }

        @WsEvent
        void wsConnect(WsSocket connected) {
            socket = connected;
            inbox = Thread.currentThread();
            pauses.pass("wsConnect");
            if ("banned".equals(connected.identifier())) {
                throw new WsCloseException(4003, "banned");
            }
        }

        @WsEvent
        void visit() {
            log.add("visit");
        }

        @WsEvent(concurrent = true)
        void aside() {
            log.add(Thread.currentThread() == inbox ? "aside in the inbox" : "aside beside it");
        }

        @WsEvent
        CompletableFuture<String> later() {
            return later;
        }

        @WsEvent
        void wsDisconnect() {
            log.add("wsDisconnect");
        }
    }

    /** Holds up the thread that reaches a chosen point. As a format, it makes each frame a call by that name. */
    static class Pauses implements WsFormat, WsListener {

        private volatile String point = "";
        private volatile CompletableFuture<Void> arrived = new CompletableFuture<>();
        private volatile CompletableFuture<Void> ended = new CompletableFuture<>();

        void at(String chosen) {
            arrived = new CompletableFuture<>();
            ended = new CompletableFuture<>();
            point = chosen;
        }

        void pass(String reached) {
            if (reached.equals(point)) {
                arrived.complete(null);
                ended.join();
            }
        }

        void awaitArrival() {
            await().until(arrived::isDone);
        }

        void end() {
            point = "";
            ended.complete(null);
        }

        @Override
        public void onUpgrade(String path, WsHandshake handshake) {
            pass("onUpgrade");
        }

        @Override
        public String name() {
            return "pausing";
        }

        @Override
        public WsMessage decode(WsFrame frame, Service service) {
            pass("decode");
            return WsMessage.of(frame.asText(), MissingNode.getInstance()).withId(StringNode.valueOf(frame.asText()));
        }

        @Override
        public WsFrame encode(WsMessage message, Service service) {
            pass("encode");
            return WsFrame.text(message.event() + " "
                    + (message.id() == null ? "" : message.id().asString()));
        }
    }
}
