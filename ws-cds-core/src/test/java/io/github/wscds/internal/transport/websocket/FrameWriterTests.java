package io.github.wscds.internal.transport.websocket;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.internal.transport.Frame;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;

class FrameWriterTests {

    private static ByteBuffer[] write(char letter) {
        return FrameWriter.write(List.of(Frame.text(String.valueOf(letter).repeat(2000))));
    }

    @Test
    void aBufferIsUsedAgainOnlyAfterItsRelease() {
        ByteBuffer[] pending = write('a');
        ByteBuffer[] done = write('b');
        FrameWriter.release(done);
        assertThat(pending[0].capacity()).isLessThan(4000);
        ByteBuffer next = write('c')[0];
        assertThat(next).isSameAs(done[0]).isNotSameAs(write('d')[0]);
        assertThat(UTF_8.decode(next.position(4)).toString()).isEqualTo("c".repeat(2000));
        assertThat(UTF_8.decode(pending[0].position(4)).toString()).isEqualTo("a".repeat(2000));
    }
}
