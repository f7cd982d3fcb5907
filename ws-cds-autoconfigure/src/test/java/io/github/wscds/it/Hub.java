package io.github.wscds.it;

import io.github.wscds.WsCall;
import io.github.wscds.WsCloseException;
import io.github.wscds.WsHeaders;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.Pcp;
import io.github.wscds.annotation.WsBroadcast;
import io.github.wscds.annotation.WsContext;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsRole;
import io.github.wscds.annotation.WsService;
import java.util.Collections;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;

/** A service for the tests of Socket.IO and of the Java client. */
@WsService(requires = "user")
class Hub {

    final Queue<String> log = new ConcurrentLinkedQueue<>();
    volatile CountDownLatch gate = new CountDownLatch(0);

    @WsEvent
    @Pcp.Event
    record Said(@WsContext String room, @Pcp.Body String text, int n) {}

    @WsEvent
    @WsRole("nobody")
    record Restricted() {}

    record Sum(int total) {}

    @WsEvent
    void wsConnect(WsSocket socket) {
        if ("banned".equals(socket.identifier())) {
            throw new WsCloseException(4403, "Banned");
        }
    }

    @WsEvent
    @WsBroadcast("said")
    Said say(Said said) {
        return said;
    }

    @WsEvent
    Sum sum(int a, int b) {
        return new Sum(a + b);
    }

    @WsEvent
    String who(WsSocket socket, WsHeaders headers) {
        return socket.user().getName() + " " + socket.identifier() + " " + headers.asMap();
    }

    @WsEvent
    Map<String, Object> bytes(byte[] data, int copies) {
        return Map.of("copies", Collections.nCopies(copies, data));
    }

    @WsEvent
    CompletionStage<Void> never(WsCall call) {
        call.progress(1);
        return new CompletableFuture<>();
    }

    @WsEvent
    void note(String text) throws InterruptedException {
        gate.await();
        log.add(text);
    }

    @WsEvent
    int closes() {
        return log.size();
    }

    @WsEvent
    void kick(WsSocket socket) {
        socket.disconnect();
    }

    @WsEvent
    void wsDisconnect(int code) {
        log.add("closed " + code);
    }
}
