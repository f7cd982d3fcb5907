package io.github.wscds.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.Audience;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.spi.WsFormat;
import io.github.wscds.spi.WsFrame;
import io.github.wscds.spi.WsMessage;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.node.MissingNode;

/** A close that comes while another thread is halfway through its work for the same connection. */
class ClosingRaceTests {

    @AutoClose
    private static final App APP = App.with(Desk.class, SlowFormat.class).start();

    private final Desk desk = APP.bean(Desk.class);

    @Test
    void aMessageThatIsBeingReadDuringADisconnectIsNotHandled() {
        SlowFormat format = APP.bean(SlowFormat.class);
        Client client = APP.connect("/ws/desk", "alice").sendText("visit");
        format.entered.join();
        APP.ws().disconnect("desk", Audience.everyone(), 4001, "enough");
        desk.leaving.join();
        format.released.complete(null);
        assertThat(client.closing()).isEqualTo("4001 enough");
        APP.reset();
        assertThat(desk.visited).isFalse();
    }

    @WsService(format = "slow")
    static class Desk {

        final CompletableFuture<Void> leaving = new CompletableFuture<>();
        volatile boolean visited;

        @WsEvent
        void visit() {
            visited = true;
        }

        @WsEvent
        void wsDisconnect() {
            leaving.complete(null);
        }
    }

    static class SlowFormat implements WsFormat {

        final CompletableFuture<Void> entered = new CompletableFuture<>();
        final CompletableFuture<Void> released = new CompletableFuture<>();

        @Override
        public String name() {
            return "slow";
        }

        @Override
        public WsMessage decode(WsFrame frame, Service service) {
            entered.complete(null);
            released.join();
            return WsMessage.of(frame.asText(), MissingNode.getInstance());
        }

        @Override
        public WsFrame encode(WsMessage message, Service service) {
            return WsFrame.text(message.event());
        }
    }
}
