package io.github.wscds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class ODataPathTests {

    @Test
    void keysAreQuotedAndEscapedByTheirType() {
        UUID id = UUID.randomUUID();
        assertThat(ODataPath.of("Books").key("ID", id).key("IsActiveEntity", true))
                .hasToString("/Books(ID=" + id + ",IsActiveEntity=true)");
        assertThat(ODataPath.of("Books").key("name", "O'Neil / é,="))
                .hasToString("/Books('O''Neil%20%2F%20%C3%A9%2C%3D')");
        assertThat(ODataPath.of("Logs")
                        .key("at", Instant.EPOCH)
                        .navigate("lines")
                        .key("n", new BigDecimal("1E+2")))
                .hasToString("/Logs(1970-01-01T00%3A00%3A00Z)/lines(100)");
    }

    @Test
    void whatODataCannotSpellIsRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> ODataPath.of("a/b"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ODataPath.of("Books").key("ID", List.of()));
    }
}
