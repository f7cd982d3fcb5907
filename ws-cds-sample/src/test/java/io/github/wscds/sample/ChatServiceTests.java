package io.github.wscds.sample;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.test.AutoConfigureWsTester;
import io.github.wscds.test.WsTestClient;
import io.github.wscds.test.WsTester;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
@AutoConfigureWsTester
class ChatServiceTests {

    @Autowired
    WsTester tester;

    private WsTestClient chat(String user) {
        return tester.to("chat").user(user).connect();
    }

    @Test
    void aMessageReachesItsRoomInTheSendersTenant() {
        WsTestClient carol = chat("carol").enter("general");
        WsTestClient elsewhere = chat("carol").enter("random");
        WsTestClient otherTenant = chat("bob").enter("general");

        chat("alice").send("message", Map.of("room", "general", "text", "Hello"));

        assertThat(carol.expect("received", ChatService.Received.class))
                .isEqualTo(new ChatService.Received("general", "alice", "Hello"));
        elsewhere.expectNone("received");
        otherTenant.expectNone("received");
    }

    @Test
    void aWhisperReachesEveryTabOfTheTwoUsers() {
        List<WsTestClient> tabs = List.of(chat("alice"), chat("carol"), chat("carol"));
        WsTestClient bystander =
                tester.to("chat").user("dave").roles("user").tenant("t1").connect();

        tabs.get(0).send("whisper", Map.of("to", "carol", "text", "Psst"));

        tabs.forEach(tab -> assertThat(
                        tab.expect("whispered", ChatService.Whispered.class).text())
                .isEqualTo("Psst"));
        bystander.expectNone("whispered");
    }

    @Test
    void onlyAnAdministratorPostsANotice() {
        assertThat(chat("carol").expectError("notice", Map.of("text", "Hi")).getCode())
                .isEqualTo("PERMISSION_DENIED");
    }

    @Test
    void aTodoStaysInItsTenant() {
        Todo todo = tester.to("todo").user("alice").connect().call("Todo:create", Map.of("title", "Milk"), Todo.class);

        assertThat(tester.to("todo")
                        .user("bob")
                        .connect()
                        .expectError("Todo:read", Map.of("id", todo.id))
                        .getCode())
                .isEqualTo("NOT_FOUND");
    }

    @Test
    void aRoomKnowsWhoIsInIt() {
        WsTestClient alice = chat("alice").enter("lobby");
        chat("carol").enter("lobby");

        assertThat(alice.call("who", Map.of("room", "lobby"), String[].class)).containsExactly("alice", "carol");
    }

    @TestFactory
    Stream<DynamicTest> everyServiceKeepsItsContract() {
        return tester.contracts().connectAs(client -> client.user("alice")).tests();
    }
}
