package io.github.wscds.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.WsException;
import io.github.wscds.spi.WsFormat;
import io.github.wscds.spi.WsFrame;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class FormatFuzzTests {

    private static final Formats FORMATS = new Formats(List.of(), new JsonReader(4), new Payloads(JsonMapper.shared()));

    private static final List<String> SAMPLES = List.of(
            "{\"event\":\"e\",\"id\":\"1\",\"data\":{\"a\":[1.5e3]},\"headers\":{}}",
            "pcp-action:MESSAGE\npcp-body-type:binary\naction:a\\:b\nwsId:1\n\nAQID",
            "{\"specversion\":\"1.0\",\"id\":\"1\",\"source\":\"/s\",\"type\":\"t\",\"time\":\"2026-01-01T00:00:00Z\",\"wsid\":1,\"data_base64\":\"AA==\"}",
            "{\"name\":\"n\",\"wsId\":1,\"type\":\"T\",\"meta\":{\"correlationId\":\"c\"},\"payload\":{}}");

    private static final List<String> PIECES = List.of(
            "", "\"", "{}", "[[[[[", "null", "1e999999999999", "\\", ":", "\n", "\0", "😀", ",", "true", "\\ud800");

    static Collection<WsFormat> formats() {
        return FORMATS.all();
    }

    @ParameterizedTest
    @MethodSource("formats")
    void damagedInputThrowsNothingButTheFormatsOwnError(WsFormat format) {
        Random random = new Random(7);
        int accepted = 0;
        for (int n = 0; n < 20_000; n++) {
            StringBuilder text = new StringBuilder(SAMPLES.get(random.nextInt(SAMPLES.size())));
            for (int edits = random.nextInt(3); edits > 0; edits--) {
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(6), PIECES.get(random.nextInt(PIECES.size())));
            }
            byte[] bytes = text.toString().getBytes(UTF_8);
            if (n % 10 == 0) {
                bytes[random.nextInt(4)] = (byte) (random.nextBoolean() ? 0 : random.nextInt());
            }
            try {
                format.decode(WsFrame.binary(bytes), new AnyService());
                accepted++;
            } catch (WsException ex) {
                assertThat(ex.getCode()).isEqualTo("INVALID_ARGUMENT");
            }
        }
        assertThat(accepted).isBetween(1000, 19_000);
    }

    private record AnyService() implements WsFormat.Service {

        @Override
        public String path() {
            return "/any";
        }

        @Override
        public String name() {
            return "Any";
        }

        @Override
        public boolean handles(String event) {
            return event.length() % 2 == 0;
        }

        @Override
        public String claimedBy(String attribute, String value) {
            return null;
        }

        @Override
        public Set<String> fields(String event) {
            return Set.of("id");
        }

        @Override
        public JsonNode readJson(byte[] json) {
            return FORMATS.reader().read(json);
        }

        @Override
        public byte[] writeJson(JsonNode tree) {
            return FORMATS.payloads().toBytes(tree);
        }
    }
}
