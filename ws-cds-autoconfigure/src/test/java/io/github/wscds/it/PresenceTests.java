package io.github.wscds.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

import io.github.wscds.WsFacade;
import io.github.wscds.WsPresenceEvent;
import io.github.wscds.annotation.WsPresence;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Jvm;
import io.github.wscds.it.support.Redis;
import java.time.Duration;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;
import org.springframework.context.event.EventListener;

class PresenceTests {

    private static App node(int redisPort) {
        return App.with(Lounge.class)
                .tenants()
                .redis(redisPort)
                .set("ws-cds.presence.timeout=3s")
                .start();
    }

    @Test
    void aUserIsOnlineUntilTheLastTabClosesAndOnlyInTheirTenant() {
        try (App app = App.with(Lounge.class, Hub.class).tenants().start()) {
            Queue<String> log = app.bean(Lounge.class).log;
            WsFacade t1 = app.ws().forTenant("t1");
            Client first = app.connect("/ws/lounge", "alice").enter("a");
            Client second = app.connect("/ws/lounge", "alice").enter("a");
            app.connect("/ws/lounge", "bob").enter("a");
            assertThat(t1.online("lounge", "a")).containsExactly("alice");
            first.close();
            await().until(() -> app.bean(Engine.class).connectionCount() == 2 && log.size() == 4);
            assertThat(t1.online("lounge", "a")).containsExactly("alice");
            second.result("wsContext", "{'context':'a','exit':true}");
            assertThat(t1.online("lounge", "a")).isEmpty();
            assertThat(t1.online("lounge")).containsExactly("alice");
            second.close();
            await().until(() -> log.size() == 6);
            assertThat(log)
                    .containsExactly(
                            "+t1 null alice",
                            "+t1 a alice",
                            "+t2 null bob",
                            "+t2 a bob",
                            "-t1 a alice",
                            "-t1 null alice");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> t1.online("hub"))
                    .withMessageContaining("@WsPresence");
        }
    }

    @Test
    void aLateNodeLearnsWhoIsOnlineAndAKilledNodesUsersLeave() throws Exception {
        try (Redis redis = new Redis().start();
                App app = node(redis.port())) {
            app.connect("/ws/lounge", "alice").enter("a");
            Process other = Jvm.start(PresenceTests.class, redis.port());
            try {
                await().atMost(Duration.ofMinutes(2))
                        .until(() ->
                                app.ws().forTenant("t1").online("lounge", "a").equals(Set.of("alice", "carol")));
            } finally {
                other.destroyForcibly();
            }
            await().atMost(App.PATIENCE).until(() -> app.bean(Lounge.class).log.contains("-t1 a carol"));
            assertThat(app.ws().forTenant("t1").online("lounge")).containsExactly("alice");
            assertThat(app.bean(Lounge.class).log)
                    .as("she had a tab on each node")
                    .doesNotContain("-t1 a alice");
        }
    }

    /** The node that is killed. Its users come only once it has heard of alice. */
    public static void main(String[] arguments) {
        App app = node(Integer.parseInt(arguments[0]));
        await().atMost(App.PATIENCE)
                .until(() -> app.ws().forTenant("t1").online("lounge", "a").contains("alice"));
        app.connect("/ws/lounge", "alice").enter("a");
        app.connect("/ws/lounge", "carol").enter("a");
    }

    @WsService
    @WsPresence
    static class Lounge {

        final Queue<String> log = new ConcurrentLinkedQueue<>();

        @EventListener
        void on(WsPresenceEvent event) {
            log.add((event.online() ? "+" : "-") + event.tenant() + " " + event.context() + " " + event.user());
        }
    }
}
