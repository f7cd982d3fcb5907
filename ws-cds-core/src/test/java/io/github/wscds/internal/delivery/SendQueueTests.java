package io.github.wscds.internal.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.Link;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SendQueueTests {

    private final SendQueue queue = new SendQueue(10, Runnable::run);
    private final SlowLink link = new SlowLink();

    @Test
    void whatGathersDuringAWriteGoesOutInOneWriteWithAPingFirst() {
        queue.start(link);
        List.of("a", "b", "c").forEach(text -> queue.offer(Frame.text(text)));
        queue.ping();
        assertThat(link.calls).containsExactly("a");
        link.done.completed(true);
        assertThat(link.calls).containsExactly("a", "PING b c");
    }

    @Test
    void bytesCountUntilTheyAreWritten() {
        queue.start(link);
        assertThat(queue.offer(Frame.text("123456"))).isTrue();
        assertThat(queue.offer(Frame.text("12345"))).isFalse();
        assertThat(queue.offer(Frame.text("1234"))).isTrue();
        link.done.completed(true);
        assertThat(queue.unsentBytes()).isEqualTo(4);
    }

    @Test
    void theCloseFollowsTheLastFrameAndNothingFollowsTheClose() {
        queue.offer(Frame.text("a"));
        queue.close(Closing.SHUTDOWN);
        queue.offer(Frame.text("b"));
        queue.start(link);
        link.done.completed(true);
        queue.ping();
        assertThat(link.calls).containsExactly("a", "close 1001");
    }

    @Test
    void aFailedWriteAbortsTheLink() {
        queue.start(link);
        List.of("a", "b").forEach(text -> queue.offer(Frame.text(text)));
        link.done.completed(false);
        assertThat(link.calls).containsExactly("a", "abort");
    }

    private static final class SlowLink implements Link {

        final List<String> calls = new ArrayList<>();
        Completion done;

        @Override
        public void write(List<Frame> frames, Completion completion) {
            calls.add(frames.stream()
                    .map(frame -> frame == Frame.PING ? "PING" : frame.text())
                    .collect(Collectors.joining(" ")));
            done = completion;
        }

        @Override
        public void pause() {
            calls.add("pause");
        }

        @Override
        public void resume() {
            calls.add("resume");
        }

        @Override
        public void close(Closing closing) {
            calls.add("close " + closing.code());
        }

        @Override
        public void abort() {
            calls.add("abort");
        }

        @Override
        public Object nativeSession() {
            return this;
        }
    }
}
