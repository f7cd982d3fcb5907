package io.github.wscds.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import io.github.wscds.WsException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.std.ToStringSerializer;

class ReadBackTests {

    private static final JsonReader READER = new JsonReader(10);

    enum Level {
        LOW,
        HIGH
    }

    record Id(
            @JsonValue @JsonFormat(shape = JsonFormat.Shape.STRING)
            long value) {
        @JsonCreator
        Id {}
    }

    record Plain(
            int count,
            long id,
            double ratio,
            boolean flag,
            Level level,
            BigDecimal price,
            List<Integer> sizes,
            Optional<Long> parent) {}

    record Annotated(
            @JsonFormat(shape = JsonFormat.Shape.STRING) int count,
            @JsonSerialize(using = ToStringSerializer.class) Short small,

            @JsonSerialize(contentUsing = ToStringSerializer.class)
            List<Integer> sizes,

            @JsonFormat(shape = JsonFormat.Shape.STRING) double ratio,
            @JsonFormat(shape = JsonFormat.Shape.STRING) boolean text,
            @JsonFormat(shape = JsonFormat.Shape.NUMBER) boolean digit,
            @JsonFormat(shape = JsonFormat.Shape.NUMBER) Level level,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) int omitted,
            @JsonIgnore int hidden,

            @JsonProperty(access = JsonProperty.Access.READ_ONLY)
            int computed,

            Id id) {}

    static Stream<JsonMapper.Builder> mappers() {
        return Stream.of(
                JsonMapper.builder(),
                JsonMapper.builder().enable(JsonWriteFeature.WRITE_NUMBERS_AS_STRINGS),
                JsonMapper.builder().enable(EnumFeature.WRITE_ENUMS_USING_INDEX),
                JsonMapper.builder().enable(SerializationFeature.WRITE_SINGLE_ELEM_ARRAYS_UNWRAPPED),
                JsonMapper.builder()
                        .changeDefaultPropertyInclusion(
                                all -> JsonInclude.Value.construct(JsonInclude.Include.NON_DEFAULT, null)),
                JsonMapper.builder()
                        .withConfigOverride(
                                int.class, type -> type.setFormat(JsonFormat.Value.forShape(JsonFormat.Shape.STRING))),
                JsonMapper.builder()
                        .addModule(new SimpleModule()
                                .addSerializer(Integer.class, ToStringSerializer.instance)
                                .addSerializer(Long.class, ToStringSerializer.instance)));
    }

    @ParameterizedTest
    @MethodSource("mappers")
    void whatTheServerWritesItReadsBack(JsonMapper.Builder mapper) {
        Payloads payloads = new Payloads(mapper.build());
        Random random = new Random(15);
        for (int round = 0; round < 200; round++) {
            Level level = Level.values()[random.nextInt(2)];
            int count = random.nextInt(3) * random.nextInt();
            List<Integer> sizes = random.ints(1 + random.nextInt(2)).boxed().toList();
            for (Object value : List.of(
                    new Plain(
                            count,
                            random.nextLong(),
                            random.nextGaussian(),
                            random.nextBoolean(),
                            level,
                            BigDecimal.valueOf(random.nextLong(), 4),
                            sizes,
                            Optional.of(random.nextLong())),
                    new Annotated(
                            count,
                            (short) (round + 1),
                            sizes,
                            random.nextGaussian(),
                            random.nextBoolean(),
                            random.nextBoolean(),
                            level,
                            count,
                            0,
                            0,
                            new Id(random.nextLong())))) {
                JsonNode sent = READER.read(payloads.toBytes(payloads.toTree(value)));

                assertThat(payloads.binder(value.getClass()).bind(sent, ""))
                        .as("%s", sent)
                        .usingRecursiveComparison()
                        .withComparatorForType(BigDecimal::compareTo, BigDecimal.class)
                        .isEqualTo(value);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            long                 | "1.5"
            long                 | "1e3"
            long                 | " 1"
            long                 | "+1"
            long                 | "01"
            long                 | "0x1"
            long                 | ""
            long                 | "true"
            long                 | "9223372036854775808"
            java.lang.Long       | "null"
            java.math.BigInteger | "1.5"
            java.math.BigDecimal | "1,5"
            java.math.BigDecimal | "NaN"
            long[]               | ["1.5"]
            int                  | "1"
            int[]                | ["1"]
            double               | "1.5"
            boolean              | "true"
            boolean              | 1
            java.time.DayOfWeek  | 1
            """)
    void otherwiseBindingStaysExact(Class<?> type, String sent) {
        Binder binder = new Payloads(JsonMapper.shared()).binder(type);

        assertThatExceptionOfType(WsException.class)
                .isThrownBy(() -> binder.bind(READER.read(sent.getBytes(UTF_8)), "n"))
                .extracting(WsException::getCode)
                .isEqualTo("INVALID_ARGUMENT");
    }
}
