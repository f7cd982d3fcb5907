package io.github.wscds.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsContract;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.util.Assert;

/** The server enforces nothing here, so each fault is one that the runner has found. */
@SpringBootTest(
        classes = BrokenServiceTests.Application.class,
        properties = {"ws-cds.contracts.mode=off", "logging.level.io.github.wscds=off"})
@AutoConfigureWsTester
class BrokenServiceTests {

    @Autowired
    WsTester tester;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "wrong-schema | 'priced': data/cents | send price",
                "skipped-login | 'read' is accepted out of order | out-of-order read",
                "broken-invariant | the invariant fails | send take, send take, send take",
                "no-reply | there is no reply in 'asked' | send ask",
                "wrong-echo | the postcondition fails | send echo",
                "crash | a handler fails with INTERNAL | send arm, send fire",
                "wrong-result | the result of 'name' | send name",
                "unchecked | 'set' is accepted with invalid data | invalid set"
            })
    void theRunnerFindsTheFaultAndItsShortestSequence(String service, String fault, String sequence) {
        Duration timeout = Duration.ofSeconds(service.equals("no-reply") ? 5 : 30);
        Throwable failure = tester.contracts()
                .only(service)
                .seed(7)
                .connectAs(client -> client.user("ann").timeout(timeout))
                .tests()
                .map(test -> catchThrowable(test.getExecutable()::execute))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow();
        assertThat(failure).isInstanceOf(AssertionError.class).hasMessageContainingAll("seed 7", fault);
        assertThat(failure.getMessage()
                        .lines()
                        .skip(2)
                        .takeWhile(line -> line.startsWith(" "))
                        .map(line -> line.replaceFirst(" \\{.*", "").strip()))
                .containsExactly(sequence.split(", "));
    }

    @Test
    void findingNoServiceIsAFailure() {
        try (GenericApplicationContext empty = new GenericApplicationContext()) {
            empty.refresh();
            assertThatThrownBy(new WsTester(empty, new Logins(empty)).contracts()::tests)
                    .hasMessageContaining("No @WsService");
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    @Import({
        WrongSchema.class,
        SkippedLogin.class,
        BrokenInvariant.class,
        NoReply.class,
        WrongEcho.class,
        Crash.class,
        WrongResult.class,
        Unchecked.class
    })
    static class Application {}

    @WsService
    static class WrongSchema {

        @WsEvent
        record Priced(int cents) {}

        @WsEvent
        void price(WsSocket socket) {
            socket.emit("priced", Map.of("cents", "five"));
        }
    }

    @WsService
    @WsContract(
            transitions = {
                @WsContract.Transition(from = "open", on = "login", to = "known"),
                @WsContract.Transition(from = "known", on = "read"),
                @WsContract.Transition(from = "known", on = "login")
            })
    static class SkippedLogin {

        @WsEvent
        void login() {}

        @WsEvent
        void read() {}
    }

    @WsService
    @WsContract(invariants = "message.type != 'stock' or message.payload.left >= 0")
    static class BrokenInvariant {

        private final Map<UUID, Integer> taken = new ConcurrentHashMap<>();

        @WsEvent
        void look() {}

        @WsEvent
        void take(WsSocket socket) {
            socket.emit("stock", Map.of("left", 2 - taken.merge(socket.id(), 1, Integer::sum)));
        }
    }

    @WsService
    @WsContract(
            transitions = {
                @WsContract.Transition(from = "open", on = "ask", to = "asked"),
                @WsContract.Transition(from = "asked", on = "answer", to = "open")
            })
    static class NoReply {

        @WsEvent
        record Answer() {}

        @WsEvent
        void ask() {}
    }

    @WsService
    @WsContract(postconditions = "message.type != 'echoed' or message.payload.text == previous.payload.text")
    static class WrongEcho {

        @WsEvent
        void echo(@NotNull String text, WsSocket socket) {
            socket.emit("echoed", Map.of("text", text.replace("<", "&lt;")));
        }
    }

    @WsService
    static class Crash {

        private final Set<UUID> armed = ConcurrentHashMap.newKeySet();

        @WsEvent
        void arm(WsSocket socket) {
            armed.add(socket.id());
        }

        @WsEvent
        void fire(WsSocket socket) {
            Assert.state(!armed.contains(socket.id()), "Bang");
        }
    }

    @WsService
    static class WrongResult {

        record Name(@NotBlank String text) {}

        @WsEvent
        Name name() {
            return new Name("");
        }
    }

    @WsService
    @WsContract
    static class Unchecked {

        @WsEvent
        @WsContract.Schema("classpath:level.schema.json")
        void set(Integer level) {}
    }
}
