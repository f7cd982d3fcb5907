package io.github.wscds.internal.transport.engineio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.internal.transport.Frame;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.springframework.util.StringUtils;

class PacketsTests {

    @Test
    void randomBodiesAreSplitOrRefusedAndNothingIsLost() {
        Random random = new Random(5);
        int split = 0;
        for (int n = 0; n < 20_000; n++) {
            String body = random.ints(random.nextInt(12), 0, 7)
                    .mapToObj(i ->
                            List.of("\u001e", "b", "4", "AQID", "é", "!", "=").get(i))
                    .collect(Collectors.joining());
            List<Frame> frames;
            try {
                frames = Packets.split(body.getBytes(UTF_8));
            } catch (IllegalArgumentException refused) {
                continue;
            }
            assertThat(frames).hasSize(StringUtils.countOccurrencesOf(body, "\u001e") + 1);
            split++;
        }
        assertThat(split).isBetween(5000, 19_000);
    }
}
