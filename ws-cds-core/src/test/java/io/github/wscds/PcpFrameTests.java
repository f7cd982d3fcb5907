package io.github.wscds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PcpFrameTests {

    private static final List<String> PIECES =
            List.of("\\", ":", "\n", "\n\n", "n", "\\n", "\r", " ", "a", "pcp-", "😀", "\b");

    private static String text(Random random) {
        return random.ints(random.nextInt(8), 0, PIECES.size())
                .mapToObj(PIECES::get)
                .collect(Collectors.joining());
    }

    @Test
    void anyFrameSurvivesARoundTrip() {
        Random random = new Random(1);
        for (int n = 0; n < 20_000; n++) {
            Map<String, String> fields = new LinkedHashMap<>();
            IntStream.range(0, random.nextInt(4)).forEach(i -> fields.put(text(random) + PIECES.get(i), text(random)));
            PcpFrame frame = new PcpFrame(fields, text(random));
            assertThat(PcpFrame.parse(frame.toString())).isEqualTo(frame).hasToString(frame.toString());
        }
    }

    @Test
    void oddLinesAreReadAsUi5ReadsThemExceptThatNoValueIsCut() {
        assertThat(PcpFrame.parse("e:\n:v\nnocolon\nd:1\nd: 2\r\nt:12:30\np:C\\temp\\\nv:a\\\\nb\n\n\nx"))
                .isEqualTo(new PcpFrame(
                        Map.of("e", "", "d", " 2\r", "t", "12:30", "p", "C\\temp\\", "v", "a\\nb"), "\nx"));
        assertThat(PcpFrame.parse("\n\nx")).isEqualTo(new PcpFrame(Map.of(), "x"));
        assertThatThrownBy(() -> PcpFrame.parse("a:1\r\n\r\nx")).isInstanceOf(WsException.class);
    }

    /** A quadratic scan would take hours on these, so the limit only keeps such a fault from hanging the build. */
    @ParameterizedTest
    @ValueSource(strings = {"a", "\\", "a\n", "\\:"})
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aMebibyteOfHeaderWithoutAColonIsScannedOnce(String piece) {
        assertThat(PcpFrame.parse(piece.repeat(1 << 20) + "z\n\nbody")).isEqualTo(new PcpFrame(Map.of(), "body"));
    }

    @Test
    void aBinaryBodyMayHaveLineBreaks() {
        assertThat(PcpFrame.parse("pcp-action:MESSAGE\npcp-body-type:binary\n\nAQ\r\nID\n")
                        .bodyBytes())
                .containsExactly(1, 2, 3);
    }
}
