package io.github.wscds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AudienceTests {

    @Test
    void anAudienceIsAValue() {
        List<String> names = new ArrayList<>(List.of("a", "b"));
        Audience audience = Audience.users(names).except(Audience.roles("r"));
        names.clear();
        assertThat(audience)
                .isEqualTo(Audience.everyone()
                        .except(Audience.roles("r"))
                        .with(Audience.users("b"))
                        .with(Audience.users("a", null)))
                .hasSameHashCodeAs(Audience.users("b", "a").except(Audience.roles("r")))
                .isNotEqualTo(audience.includeOperator(Operator.AND));
    }

    @Test
    void exceptRefusesWhatItCouldNotExpress() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Audience.users("a").except(Audience.everyone()));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Audience.users("a").except(Audience.roles("r").except(Audience.currentUser())));
    }
}
