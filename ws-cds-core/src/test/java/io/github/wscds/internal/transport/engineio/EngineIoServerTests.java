package io.github.wscds.internal.transport.engineio;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.Link;
import io.github.wscds.internal.transport.LinkListener;
import io.github.wscds.internal.transport.OriginPolicy;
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
    private final EngineIoServer server = new EngineIoServer(
            "/socket.io",
            new StoppingAcceptor(),
            new EngineIoOptions(Duration.ofHours(1), Duration.ofHours(1), 1000, timer, Runnable::run, null),
            new OriginPolicy(List.of()),
            null);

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
        public void received(Frame frame) {}

        @Override
        public void oversized() {}

        @Override
        public void closed(Closing closing) {
            closings.add(closing);
        }
    }
}
