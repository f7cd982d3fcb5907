package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.wscds.Audience;
import io.github.wscds.Operator;
import io.github.wscds.WsFacade;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsContext;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsOperator;
import io.github.wscds.annotation.WsRole;
import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.util.StringUtils;

/** Every filter, over real sockets. A subclass decides on which nodes the sender and the receivers are. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class FilterContract {

    private static final UUID KEY = UUID.fromString("0190a1b2-0000-7000-8000-000000000001");

    private final Map<String, Client> clients = new LinkedHashMap<>();
    private Client sender;

    abstract App senderNode();

    abstract App receiverNode();

    static App.Builder node() {
        return App.with(Filtered.class, Strict.class, Other.class).tenants();
    }

    /** The receivers are a1 and a2 (alice), c (carol) and d (dave); b is in another tenant and o at another service. */
    @BeforeEach
    void connect() {
        clients.clear();
        for (String path : List.of("/ws/filtered", "/ws/strict")) {
            String suffix = path.equals("/ws/strict") ? "!" : "";
            clients.put(
                    "a1" + suffix,
                    receiverNode().connect(path + "?id=tab1", "alice").enter("red"));
            clients.put(
                    "a2" + suffix,
                    receiverNode().connect(path + "?id=tab2", "alice").enter("blue"));
            clients.put(
                    "c" + suffix,
                    receiverNode()
                            .connect(path + "?id=tab3", "carol")
                            .enter("red")
                            .enter("blue"));
            clients.put("d" + suffix, receiverNode().connect(path, "dave"));
        }
        clients.put("b", receiverNode().connect("/ws/filtered?id=tab1", "bob").enter("red"));
        clients.put("o", receiverNode().connect("/ws/other?id=tab1", "alice").enter("red"));
        sender = senderNode().connect("/ws/filtered", "alice");
    }

    @AfterEach
    void disconnect() {
        senderNode().reset();
        receiverNode().reset();
    }

    private WsFacade ws() {
        return senderNode().ws().forTenant("t1");
    }

    /** Returns who received something since the last call, once for each copy. */
    private String reached() {
        List.of("filtered", "strict", "other").forEach(path -> ws().emit(path, "marker", null));
        senderNode().ws().forTenant("t2").emit("filtered", "marker", null);
        sender.until("marker");
        List<String> names = new ArrayList<>();
        clients.forEach((name, client) -> client.until("marker").forEach(frame -> names.add(name)));
        return String.join(" ", names);
    }

    private String reachedBy(Object event) {
        ws().emit(event);
        return reached();
    }

    private String reachedBy(Audience audience) {
        ws().emit("filtered", "plain", null, audience);
        return reached();
    }

    private String reachedWith(Map<String, ?> headers) {
        ws().withHeaders(headers).emit("filtered", "plain", null);
        return reached();
    }

    /** Runs code in a handler of alice's sending connection. */
    private String reachedFromHandler(Consumer<WsSocket> code) {
        senderNode().bean(Filtered.class).code = code;
        sender.sendText("{\"event\":\"run\",\"id\":1}").until("wsResult");
        return reached();
    }

    @Test
    void anEventWithoutFiltersReachesItsServiceAndTenant() {
        assertThat(reachedBy(Audience.everyone())).isEqualTo("a1 a2 c d");
        senderNode().ws().forTenant("t2").emit("/ws/filtered", "plain", null, Audience.contexts("red"));
        assertThat(reached()).isEqualTo("b");
    }

    @Test
    void fixedValuesIncludeAndExclude() {
        assertThat(reachedBy(new Filtered.ForCarol())).isEqualTo("c");
        assertThat(reachedBy(new Filtered.ForAdmins())).isEqualTo("a1 a2");
        assertThat(reachedBy(new Filtered.ForRedOrTab2())).isEqualTo("a1 a2 c");
        assertThat(reachedBy(new Filtered.NotAdminsNorDave())).isEqualTo("c");
        assertThat(reachedBy(new Filtered.NotBlueNorTab1())).isEqualTo("d");
    }

    @Test
    void componentsIncludeAndExclude() {
        assertThat(reachedBy(new Filtered.Including("dave", null, null, null))).isEqualTo("d");
        assertThat(reachedBy(new Filtered.Including(null, Set.of("user"), null, null)))
                .isEqualTo("a1 a2 c");
        assertThat(reachedBy(new Filtered.Including(null, null, "blue", null))).isEqualTo("a2 c");
        assertThat(reachedBy(new Filtered.Including(null, null, null, new String[] {"tab1", "tab3"})))
                .isEqualTo("a1 c");
        assertThat(reachedBy(new Filtered.Excluding("alice", null, null, null))).isEqualTo("c d");
        assertThat(reachedBy(new Filtered.Excluding(null, "user", null, null))).isEqualTo("d");
        assertThat(reachedBy(new Filtered.Excluding(null, null, "red", "tab2"))).isEqualTo("d");
    }

    @Test
    void aConnectionGetsOneCopyHoweverManyFiltersMatch() {
        Object event =
                new Filtered.Including("alice", Set.of("user", "admin"), List.of("red", "blue"), new String[] {"tab1"});
        assertThat(reachedBy(event)).isEqualTo("a1 a2 c");
    }

    @Test
    void anEmptyIncludeMatchesNobodyAndAnEmptyExcludeExcludesNobody() {
        assertThat(reachedBy(new Filtered.Including(null, Set.of(), Optional.empty(), null)))
                .isEmpty();
        assertThat(reachedBy(Audience.users(List.of()))).isEmpty();
        assertThat(reachedBy(Audience.contexts((String) null))).isEmpty();
        assertThat(reachedWith(Collections.singletonMap("users", null))).isEmpty();
        assertThat(reachedBy(Audience.currentUser())).isEmpty();
        assertThat(reachedBy(Audience.roles("user").with(Audience.users()).includeOperator(Operator.AND)))
                .isEmpty();
        assertThat(reachedBy(new Filtered.Excluding(null, null, null, null))).isEqualTo("a1 a2 c d");
    }

    @Test
    void contextsOfAnyTypeMatchTheTextThatAClientEnters() {
        record Key(int id, String kind) {}
        Map<Object, String> spellings = Map.of(
                KEY,
                "'" + KEY + "'",
                42,
                "42",
                Instant.parse("2026-01-02T03:04:05Z"),
                "'2026-01-02T03:04:05.000Z'",
                new Date(1),
                "'1970-01-01T00:00:00.001Z'",
                LocalDate.of(2026, 1, 2),
                "'2026-01-02'",
                DayOfWeek.MONDAY,
                "'MONDAY'",
                new Key(1, "a"),
                "{'id':1,'kind':'a'}",
                List.of(new Key(2, "b")),
                "'{\"id\":2,\"kind\":\"b\"}'");
        spellings.forEach((value, spelling) -> {
            clients.get("d").result("wsContext", "{'reset':true,'context':" + spelling + "}");
            assertThat(reachedBy(new Filtered.Including(null, null, value, null)))
                    .as(spelling)
                    .isEqualTo("d");
        });
    }

    @Test
    void theCurrentUserIsIncludedOrExcluded() {
        assertThat(reachedFromHandler(socket -> senderNode().ws().emit(new Filtered.Mine())))
                .isEqualTo("a1 a2");
        assertThat(reachedFromHandler(socket -> socket.broadcastAll(new Filtered.NotMine())))
                .isEqualTo("c d");
        assertThat(reachedFromHandler(socket -> socket.broadcastAll(new Filtered.Flags(true, null))))
                .isEqualTo("a1 a2");
        assertThat(reachedFromHandler(socket -> socket.broadcastAll(new Filtered.Flags(false, true))))
                .isEqualTo("c d");
        assertThat(reachedFromHandler(socket -> socket.broadcastAll(new Filtered.Flags(false, false))))
                .isEqualTo("a1 a2 c d");
        for (String name : List.of(
                "currentUser", "wsCurrentUser", "wsCurrentUser.include", "currentUserInclude", "x-ws-current-user")) {
            assertThat(reachedFromHandler(socket ->
                            senderNode().ws().withHeaders(Map.of(name, "true")).emit("filtered", "plain", 1)))
                    .as(name)
                    .isEqualTo("a1 a2");
        }
        Map<String, ?> nested = Map.of("currentUser", Map.of("include", false, "exclude", true));
        assertThat(reachedFromHandler(socket -> socket.broadcast("plain", 1, Audience.everyone(), nested)))
                .isEqualTo("c d");
    }

    @Test
    void broadcastLeavesOutTheSenderAlone() {
        senderNode().bean(Filtered.class).code = socket -> {
            socket.broadcast("others", 1);
            socket.broadcastAll("all", 2);
            socket.emit("own", 3);
        };
        assertThat(sender.sendText("{\"event\":\"run\",\"id\":1}").until("wsResult"))
                .containsExactly(json("{'event':'all','data':2}"), json("{'event':'own','data':3}"));
        assertThat(reached()).isEqualTo("a1 a1 a2 a2 c c d d");
    }

    @Test
    void headersFilterInEverySpelling() {
        String[][] layers = {
            {"user", "carol", "c", "a1 a2 d"},
            {"role", "admin", "a1 a2", "c d"},
            {"context", "red", "a1 c", "a2 d"},
            {"identifier", "tab2", "a2", "a1 c d"}
        };
        for (String[] layer : layers) {
            for (String name : List.of(layer[0], "ws" + StringUtils.capitalize(layer[0]))) {
                for (String key : List.of(name, name + "s", name + ".include", name + "Include")) {
                    assertThat(reachedWith(Map.of(key, layer[1]))).as(key).isEqualTo(layer[2]);
                }
                for (String key : List.of(name + ".exclude", name + "Exclude")) {
                    assertThat(reachedWith(Map.of(key, List.of(layer[1]))))
                            .as(key)
                            .isEqualTo(layer[3]);
                }
                assertThat(reachedWith(Map.of(name, Map.of("include", layer[1]))))
                        .isEqualTo(layer[2]);
                assertThat(reachedWith(Map.of(name, Map.of("exclude", layer[1]))))
                        .isEqualTo(layer[3]);
            }
            assertThat(reachedWith(Map.of("X-WS-" + layer[0] + "s", layer[1]))).isEqualTo(layer[2]);
            assertThat(reachedWith(Map.of("x-websocket-" + layer[0] + "-exclude", layer[1])))
                    .isEqualTo(layer[3]);
        }
    }

    @Test
    void annotationsAudienceAndHeadersAreMerged() {
        ws().withHeaders(Map.of("identifier", "tab1")).emit(new Filtered.ForCarol(), Audience.users("dave"));
        assertThat(reached()).isEqualTo("a1 c d");
        ws().emit(new Filtered.ForAdmins(), Audience.everyone().except(Audience.contexts("red")));
        assertThat(reached()).isEqualTo("a2");
    }

    @Test
    void theEmitOverridesTheEventsOperatorAndTheEventTheServices() {
        assertThat(reachedBy(new Filtered.RedAdmins())).isEqualTo("a1");
        assertThat(reachedBy(new Filtered.NotRedAdmins())).isEqualTo("a2 c d");
        assertThat(reachedBy(new Strict.Inherits())).isEqualTo("a1!");
        assertThat(reachedBy(new Strict.Overrides())).isEqualTo("a1! a2! c!");
        assertThat(reachedBy(new Strict.SetsTheOtherSide())).isEqualTo("a1!");
        ws().emit(new Filtered.RedAdmins(), Audience.everyone().includeOperator(Operator.OR));
        assertThat(reached()).isEqualTo("a1 a2 c");
        for (String key : List.of("operatorInclude", "includeOperator", "x-ws-operator-include")) {
            assertThat(reachedWith(Map.of("role", "admin", "context", "red", key, "and")))
                    .as(key)
                    .isEqualTo("a1");
        }
        for (String key : List.of("operatorExclude", "excludeOperator")) {
            assertThat(reachedWith(Map.of("roleExclude", "admin", "contextExclude", "red", key, "and")))
                    .as(key)
                    .isEqualTo("a2 c d");
        }
    }

    @Test
    void anEmptyLayerDoesNotCancelTheOtherExclusions() {
        Audience audience = Audience.everyone().except(Audience.roles("admin")).except(Audience.users());
        assertThat(reachedBy(audience.excludeOperator(Operator.AND))).isEqualTo("c d");
    }

    @Test
    void aDeclaredEventKeepsItsFiltersAndSecretsWhenEmittedByName() {
        ws().emit(new Filtered.Secret("dave", "hi", new Filtered.Inner("shown", "hidden")));
        assertThat(clients.get("d").next())
                .isEqualTo(json("{'event':'secret','data':{'text':'hi','inner':{'open':'shown'}}}"));
        ws().emit("filtered", "secret", Map.of("to", "dave", "text", "hi"));
        assertThat(clients.get("d").next("secret")).isEqualTo(json("{'text':'hi'}"));
        ws().emit("filtered", "secret", Map.of("text", "to nobody"));
        ws().emit("filtered", "renamed", new Filtered.ForCarol());
        assertThat(reached()).isEqualTo("c");
    }

    @Test
    void onlyTheWsSectionOfTheHeadersReachesTheClient() {
        Map<String, ?> headers = Map.of(
                "users",
                "dave",
                "other",
                1,
                "ws",
                Map.of("a", 1),
                "websocket",
                Map.of("a", 0, "b", "c"),
                "x-ws-json-n",
                "5");
        ws().withHeaders(headers).emit("filtered", "plain", Map.of());
        assertThat(clients.get("d").next())
                .isEqualTo(json("{'event':'plain','data':{},'headers':{'a':1,'b':'c','json':{'n':5}}}"));
    }

    @Test
    void aFilterIsNotLostByTheWayItIsPassed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ws().emit("filtered", "plain", Audience.users("dave")))
                .withMessageContaining("no payload");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ws().emit("filtered", "plain", List.of(new Filtered.ForCarol())))
                .withMessageContaining("would reach everyone");
        ws().emit("filtered", "plain", Optional.of(new Filtered.ForCarol()));
        assertThat(reached()).isEqualTo("c");
        ws().withHeaders(Map.of("userExclude", "alice"))
                .withHeaders(Map.of("userExclude", "carol"))
                .emit("filtered", "plain", 1);
        assertThat(reached()).isEqualTo("d");
    }

    @Test
    void aMisspelledHeaderThrowsInsteadOfReachingEveryone() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> reachedWith(Map.of("user", Map.of("includes", "dave"))))
                .withMessageContaining("includes");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> reachedWith(Map.of("operatorInclude", "xor")))
                .withMessageContaining("'and' or 'or'");
        assertThat(reached()).isEmpty();
    }

    @Test
    void aHandlersResultIsBroadcastAndTheClientsHeadersDoNotSteerIt() {
        sender.sendText(
                json("{'event':'announce','id':1,'data':'hi','headers':{'users':['dave'],'roleExclude':'admin'}}")
                        .toString());
        assertThat(sender.next("announced").asString()).isEqualTo("hi");
        assertThat(sender.next("wsResult").asString()).isEqualTo("hi");
        assertThat(reached()).isEqualTo("a1 a2");
        sender.result("announce", "null");
        assertThat(reached()).isEmpty();
    }

    @Test
    void theFacadeEntersExitsAndDisconnectsInOrderWithEvents() {
        ws().enter("filtered", Audience.users("dave", "bob"), "green");
        assertThat(reachedBy(Audience.contexts("green"))).isEqualTo("d");
        ws().exit("filtered", Audience.roles("admin"), "red", "blue");
        assertThat(reachedBy(Audience.contexts("red", "blue"))).isEqualTo("c");

        ws().enter("filtered", Audience.identifiers("tab1"), "leaving");
        ws().emit("filtered", "bye", null, Audience.contexts("leaving"));
        ws().disconnect("filtered", Audience.contexts("leaving"), 4001, "removed");
        Client removed = clients.remove("a1");
        assertThat(removed.closing()).isEqualTo("4001 removed");
        assertThat(removed.next().path("event").asString()).isEqualTo("bye");
        assertThat(reachedBy(Audience.everyone())).isEqualTo("a2 c d");
    }

    @WsService
    @WsOperator(include = Operator.AND)
    static class Strict {

        @WsEvent
        @WsRole("admin")
        @WsContext("red")
        record Inherits() {}

        @WsEvent
        @WsRole("admin")
        @WsContext("red")
        @WsOperator(include = Operator.OR)
        record Overrides() {}

        @WsEvent
        @WsRole("admin")
        @WsContext("red")
        @WsOperator(exclude = Operator.AND)
        record SetsTheOtherSide() {}
    }

    @WsService
    static class Other {}
}
