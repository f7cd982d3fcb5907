package io.github.wscds.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

import io.github.wscds.Audience;
import io.github.wscds.WsAttribute;
import io.github.wscds.WsConnectedEvent;
import io.github.wscds.WsContextGuard;
import io.github.wscds.WsDisconnectedEvent;
import io.github.wscds.WsFacade;
import io.github.wscds.WsReadyEvent;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.delivery.RecipientIndex;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.context.event.EventListener;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.util.Assert;

/** Connecting, contexts, a socket's own listeners, and disconnecting. */
class LifecycleTests {

    private static final WsAttribute<Integer> VISITS = WsAttribute.named("visits");

    @AutoClose
    private static final App APP = App.with(Rooms.class, Open.class, Listener.class, GlobalGuard.class)
            .set("ws-cds.limits.contexts=3", "ws-cds.limits.name-length=10")
            .start();

    private final Rooms rooms = APP.bean(Rooms.class);

    @AfterEach
    void reset() {
        APP.reset();
        rooms.log.clear();
    }

    private Client connect() {
        Client client = APP.connect("/ws/rooms?id=tab", "alice");
        assertThat(client.next("welcome").asString()).isEqualTo("tab");
        return client;
    }

    @Test
    void theApplicationIsToldWhenTheServicesAreReady() {
        assertThat(APP.bean(Listener.class).ready).containsExactlyInAnyOrder("/ws/rooms", "/ws/open");
    }

    @Test
    void handlersAndListenersHearOfAConnectionInOrder() {
        connect().send("visit", "{}").send("visit", "{}").leave(4000, "done");
        await().until(() -> rooms.log.size() == 7);
        assertThat(rooms.log)
                .containsExactly(
                        "wsConnect",
                        "connected alice",
                        "visit 1",
                        "visit 2",
                        "wsDisconnect 4000 done [lobby]",
                        "onDisconnect done",
                        "disconnected alice");
    }

    @Test
    void withoutAReasonTheCodeIsTheReason() {
        connect().close();
        await().untilAsserted(() -> assertThat(rooms.log).contains("wsDisconnect 1006 1006 [lobby]"));
    }

    @Test
    void aDisconnectFlushesFirstAndDropsTheMessagesThatWait() {
        Client client = connect();
        CountDownLatch gate = new CountDownLatch(1);
        rooms.gate = gate;
        client.send("kick", "{}").send("visit", "{}");
        gate.countDown();
        assertThat(client.closing()).isEqualTo("4001 " + "é".repeat(61));
        client.next("bye");
        await().until(() -> rooms.log.contains("disconnected alice"));
        assertThat(rooms.log).doesNotContain("visit 1");
    }

    @Test
    void aClientThatItsConnectHandlerRefusesGetsNoBroadcast() {
        Client client = APP.connect("/ws/rooms?id=banned", "alice");
        assertThat(client.closing()).isEqualTo("4003 banned");
        assertThat(client.unread()).singleElement().asString().contains("welcome");
    }

    @Test
    void aKeptSocketIsHarmlessAfterItsEnd() {
        connect().close();
        APP.reset();
        WsSocket socket = rooms.last;
        List<Integer> told = new ArrayList<>();
        socket.enter("late");
        socket.emit("late", 1);
        socket.onDisconnect(event -> told.add(event.code()));
        assertThat(socket.isOpen()).isFalse();
        assertThat(told).containsExactly(1006);
        assertThat(APP.bean(RecipientIndex.class).size()).isZero();
    }

    @Test
    void aSocketListensToEventsOfItsOwn() {
        Client client = connect();
        assertThat(client.send("double", "21").next("doubled").intValue()).isEqualTo(42);
        assertThat(client.errorCode("double", "'x'")).isEqualTo("INVALID_ARGUMENT");
        assertThat(APP.connect("/ws/open", "alice").errorCode("double", "1")).isEqualTo("UNIMPLEMENTED");
    }

    @Test
    void aClientEntersExitsAndResets() {
        Client client = connect();
        assertThat(client.result("wsContext", "{'context':'a'}").asString())
                .isEqualTo("a [a] false false, in [a, lobby]");
        assertThat(client.result("wsContext", "{'contexts':['a','lobby'],'exit':true}")
                        .asString())
                .isEqualTo("null [a, lobby] true false, in []");
        assertThat(client.result("wsContext", "{'context':['a','b','']}").asString())
                .endsWith("in [a, b]");
        assertThat(client.result("wsContext", "{'context':'c','reset':true}").asString())
                .isEqualTo("c [c] false true, in [c]");
        assertThat(client.result("wsContext", "{'reset':true}").asString()).endsWith("in []");
        assertThat(client.errorCode("wsContext", "'a'")).isEqualTo("INVALID_ARGUMENT");
        assertThat(client.errorCode("wsContext", "{'context':'a','exit':'maybe'}"))
                .isEqualTo("INVALID_ARGUMENT");
        assertThat(client.errorCode("wsContext", "{'context':'a','exit':{}}")).isEqualTo("INVALID_ARGUMENT");
    }

    @Test
    void aGuardVetoesBeforeTheConnectionIsInTheContextAndNothingChanges() {
        Client client = connect();
        assertThat(client.errorCode("wsContext", "{'contexts':['a','vault'],'reset':true}"))
                .isEqualTo("PERMISSION_DENIED");
        assertThat(client.errorCode("wsContext", "{'context':'global'}")).isEqualTo("PERMISSION_DENIED");
        assertThat(client.errorCode("wsContext", "{'context':'throws'}")).isEqualTo("INTERNAL");
        assertThat(rooms.last.contexts()).containsExactly("lobby");
        assertThat(rooms.log)
                .contains("guard a as alice in [lobby]", "guard vault as alice in [lobby]")
                .doesNotContain("wsContext");
    }

    @Test
    void aServicesGuardDoesNotGuardOtherServices() {
        Client client = APP.connect("/ws/open", "alice").enter("vault");
        assertThat(client.errorCode("wsContext", "{'context':'global'}")).isEqualTo("PERMISSION_DENIED");
    }

    @Test
    void contextsAndIdentifiersAreLimited() {
        Client client = connect().enter("a").enter("0123456789").enter("a");
        assertThat(client.errorCode("wsContext", "{'context':'b'}")).isEqualTo("RESOURCE_EXHAUSTED");
        assertThat(client.errorCode("wsContext", "{'context':'0123456789a','reset':true}"))
                .isEqualTo("INVALID_ARGUMENT");
        APP.ws().enter("rooms", Audience.everyone(), "b");
        assertThat(rooms.last.contexts()).containsExactlyInAnyOrder("lobby", "a", "0123456789");
        assertThat(APP.handshake("/ws/open?id=0123456789", "alice")).isEqualTo(101);
        assertThat(APP.handshake("/ws/open?id=0123456789a", "alice")).isEqualTo(400);
        assertThat(APP.exceeded(Limit.CONTEXTS)).isEqualTo(2);
        assertThat(APP.exceeded(Limit.NAME_LENGTH)).isEqualTo(2);
    }

    @Test
    void theFacadeSaysWhatIsWrongWithACall() {
        WsFacade ws = APP.ws();
        assertThatIllegalArgumentException().isThrownBy(() -> ws.emit("text")).withMessageContaining("not an event");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ws.emit("nowhere", "e", 1))
                .withMessageContaining("/ws/rooms");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ws.emit("rooms", "wsResult", 1))
                .withMessageContaining("reserved");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ws.disconnect("rooms", Audience.everyone(), 1006, ""))
                .withMessageContaining("cannot be sent");
        assertThatIllegalStateException().isThrownBy(() -> ws.forTenant("t1")).withMessageContaining("no tenants");
    }

    @WsService
    static class Rooms implements WsContextGuard {

        final Queue<String> log = new ConcurrentLinkedQueue<>();
        volatile WsSocket last;
        volatile CountDownLatch gate;

        @Override
        public boolean mayEnter(WsSocket socket, String context) {
            log.add("guard " + context + " as "
                    + SecurityContextHolder.getContext().getAuthentication().getName() + " in " + socket.contexts());
            Assert.state(!context.equals("throws"), "The guard is broken");
            return !context.equals("vault");
        }

        @WsEvent
        void wsConnect(WsSocket socket) {
            last = socket;
            log.add("wsConnect");
            socket.enter("lobby");
            socket.setAttribute(VISITS, 0);
            socket.on("double", Integer.class, n -> socket.emit("doubled", 2 * n));
            socket.onDisconnect(event -> log.add("onDisconnect " + event.reason()));
            socket.emit("welcome", socket.identifier());
            if (socket.identifier().equals("banned")) {
                socket.broadcastAll("secret", 1);
                socket.disconnect(4003, "banned");
            }
        }

        @WsEvent
        void visit(WsSocket socket) {
            socket.setAttribute(VISITS, socket.getAttribute(VISITS) + 1);
            log.add("visit " + socket.getAttribute(VISITS));
        }

        @WsEvent
        void kick(WsSocket socket) throws InterruptedException {
            gate.await();
            socket.emit("bye", null);
            socket.disconnect(4001, "é".repeat(100));
        }

        @WsEvent
        String wsContext(String context, List<String> contexts, boolean exit, boolean reset, WsSocket socket) {
            log.add("wsContext");
            return context + " " + contexts + " " + exit + " " + reset + ", in " + new TreeSet<>(socket.contexts());
        }

        @WsEvent
        void wsDisconnect(int code, String reason, WsSocket socket) {
            log.add("wsDisconnect " + code + " " + reason + " " + socket.contexts());
        }
    }

    @WsService
    static class Open {}

    static class GlobalGuard implements WsContextGuard {

        @Override
        public boolean mayEnter(WsSocket socket, String context) {
            return !context.equals("global");
        }
    }

    static class Listener {

        private final Rooms rooms;
        volatile Set<String> ready;

        Listener(Rooms rooms) {
            this.rooms = rooms;
        }

        @EventListener
        void on(WsReadyEvent event) {
            ready = event.paths();
        }

        @EventListener
        void on(WsConnectedEvent event) {
            rooms.log.add("connected " + event.socket().user().getName());
        }

        @EventListener
        void on(WsDisconnectedEvent event) {
            rooms.log.add("disconnected "
                    + SecurityContextHolder.getContext().getAuthentication().getName());
        }
    }
}
