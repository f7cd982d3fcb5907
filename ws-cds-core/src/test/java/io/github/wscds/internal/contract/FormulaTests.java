package io.github.wscds.internal.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormulaTests {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "state ==",
                "stat == 'a'",
                "history.?[typ == 'a'].isEmpty()",
                "history.?[type == message.type].isEmpty()",
                "message.kind == 'a'",
                "T(System).exit(0)",
                "new String()",
                "@bean",
                "state = 'a'",
                "state matches 'a'",
                "state.matches('a')",
                "history.clear()",
                "#matches(state, state)",
                "#matches(state, '(?=a)')",
                "#other(1)",
                "#other"
            })
    void whatCannotWorkOrDoesMoreThanReadIsRefused(String source) {
        assertThatIllegalArgumentException().isThrownBy(() -> new Formula(source));
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "message.payload.a.b == 1", "state.class != null", "#matches(state, '(a+)+b')"})
    void whatFailsOrGivesNoTruthDoesNotHold(String source) {
        assertThat(new Formula(source)
                        .holds(Map.of("state", "a".repeat(10_000), "message", Map.of("payload", Map.of()))))
                .isFalse();
    }
}
