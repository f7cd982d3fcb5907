package io.github.wscds.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.wscds.WsFacade;
import io.github.wscds.WsTenantResolver;
import java.time.Duration;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

@SpringBootTest(classes = TesterTests.Application.class, webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
@AutoConfigureWsTester
class TesterTests {

    @Autowired
    WsTester tester;

    @Autowired
    WsFacade ws;

    private WsTestConnector desk(String user) {
        return tester.to("desk").user(user).roles("user").query("desk", "1");
    }

    @ParameterizedTest
    @CsvSource({
        "json,false",
        "pcp,false",
        "cloudevents,false",
        "json,true",
        "pcp,true",
        "cloudevents,true",
        "ws-kit,true",
        "generic,true"
    })
    void aClientIsAUserOfATenantInAnyFormat(String format, boolean inProcess) {
        UnaryOperator<WsTestConnector> how =
                connector -> inProcess ? connector.format(format).inProcess() : connector.format(format);
        WsTestClient ann =
                how.apply(desk("ann").tenant("t1").identifier("tab 1&")).connect();
        WsTestClient ben = how.apply(desk("ben").tenant("t1")).connect().enter("a");
        WsTestClient eve = how.apply(desk("eve")).connect().enter("a");
        ann.send("say", Map.of("room", "a"));
        eve.expectNone("said");
        assertThatThrownBy(() -> ben.expectNone("said")).hasMessageContaining("ann t1 tab 1&");
        assertThat(eve.call("say", Map.of("room", "b"), String.class)).isEqualTo("eve resolved null");
        ann.send("say", Map.of("room", "a"));
        assertThat(ben.expect("said", Desk.Said.class)).isEqualTo(new Desk.Said("a", "ann t1 tab 1&"));
        assertThat(ann.expectError("login", Map.of("password", "wrong")).getCode())
                .isEqualTo("UNAUTHENTICATED");
        assertThat(ann.send("order", null).expectClose(1008)).contains("[login, say]");
        assertThat(how.apply(tester.to("desk").user("guest")).expectRefusal()).isEqualTo(403);
        assertThat(how.apply(tester.to("desk")).expectRefusal()).isEqualTo(401);
    }

    @Test
    void aFailureShowsTheFramesButNoPassword() {
        WsTestClient client = desk("ann").connect();
        assertThatThrownBy(() -> client.call("login", Map.of("password", "hunter2"), Void.class))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("-> login {\"password\":\"[redacted]\"}", "<- wsError")
                .hasMessageNotContaining("hunter2");
        assertThatThrownBy(() -> desk("ann")
                        .inProcess()
                        .timeout(Duration.ofMillis(1))
                        .connect()
                        .expect("said", Desk.Said.class))
                .hasMessageContaining("Expected the event 'said'");
    }

    @TestFactory
    Stream<DynamicTest> aSoundServicePassesTheRunner() {
        return runner().example("login", Map.of("password", "secret"))
                .provoke("shipped", () -> ws.forTenant("resolved").emit(new Desk.Shipped()))
                .tests();
    }

    @Test
    void aTransitionThatIsNeverTakenFailsTheRun() {
        DynamicTest coverage = runner().depth(WsContractRunner.Depth.QUICK)
                .tests()
                .filter(test -> test.getDisplayName().contains("covers"))
                .findFirst()
                .orElseThrow();
        assertThatThrownBy(coverage.getExecutable()::execute)
                .hasMessageContainingAll("never taken", "open -login-> checking", "example()");
    }

    private WsContractRunner runner() {
        return tester.contracts()
                .connectAs(client -> client.user("ann").roles("user").query("desk", "1"));
    }

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    @Import(Desk.class)
    static class Application {

        @Bean
        WsTenantResolver tenants() {
            return (user, headers) -> "resolved";
        }
    }
}
