package io.github.wscds.internal.transport.engineio;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.Link;
import io.github.wscds.internal.transport.LinkListener;
import io.github.wscds.internal.transport.OriginPolicy;
import io.github.wscds.internal.transport.RefusalLog;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;

class EngineIoServerTests {

    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final Queue<Closing> closings = new ConcurrentLinkedQueue<>();
    private final Queue<String> received = new ConcurrentLinkedQueue<>();
    private final EngineIoOptions options =
            new EngineIoOptions(Duration.ofHours(1), Duration.ofHours(1), 1000, timer, Runnable::run, null);
    private final EngineIoServer server = new EngineIoServer(
            "/socket.io", new StoppingAcceptor(), options, new OriginPolicy(List.of()), null, new RefusalLog());

    @AfterEach
    void stop() {
        timer.shutdownNow();
    }

    @Test
    void aSessionThatOpensWhileTheServerStopsIsEnded() throws Exception {
        MockHttpServletRequest request = new MockHttpServletRequest("GET", "/socket.io/");
        request.setQueryString("EIO=4&transport=polling");
        server.start();
        server.getHandlerInternal(request).handleRequest(request, new MockHttpServletResponse());
        assertThat(closings).containsExactly(Closing.SHUTDOWN);
        assertThat(server.sessionCount()).isZero();
    }

    @Test
    void aSessionTakesNoMessageWhileItsClosePacketWaits() {
        EngineIoSession session = new EngineIoSession("", new StoppingAcceptor(), options);
        session.receive(Frame.text("4before"));
        session.close(Closing.PROTOCOL_ERROR);
        session.receive(Frame.text("4after"));
        assertThat(received).containsExactly("4before");
    }

    private final class StoppingAcceptor implements EngineIoAcceptor, LinkListener {

        @Override
        public LinkListener accept(HttpServletRequest request) {
            server.stop();
            return this;
        }

        @Override
        public String owner(HttpServletRequest request) {
            return "";
        }

        @Override
        public void opened(Link link) {}

        @Override
        public void heard() {}

        @Override
        public void received(Frame frame) {
            received.add(frame.text());
        }

        @Override
        public void oversized() {}

        @Override
        public void closed(Closing closing) {
            closings.add(closing);
        }
    }
}
