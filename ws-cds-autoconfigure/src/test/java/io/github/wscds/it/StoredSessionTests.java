package io.github.wscds.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Redis;
import io.lettuce.core.RedisClient;
import io.lettuce.core.pubsub.RedisPubSubAdapter;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.session.data.redis.config.annotation.web.http.EnableRedisIndexedHttpSession;

/** The two ways in which the end of a session of Spring Session is found, each without the other. */
@ExtendWith(OutputCaptureExtension.class)
class StoredSessionTests {

    private static final String ENDED = "1008 The session has ended";

    @AutoClose
    private final Redis redis = new Redis().start();

    private App node(String interval) {
        return App.with(LoginTests.Lobby.class, SessionTests.Site.class, SessionTests.RedisSessions.class)
                .ownSecurity()
                .redis(redis.port())
                .set("ws-cds.security.session-check-interval=" + interval, "spring.data.redis.timeout=1s")
                .start();
    }

    @Test
    void whatARequestDoesIsToldToAllNodesAtOnceAndNoIdTravelsInTheClear() {
        try (App web = node("1h");
                App sockets = node("1h");
                RedisClient spy = RedisClient.create("redis://" + redis.address())) {
            List<String> heard = new CopyOnWriteArrayList<>();
            var subscriber = spy.connectPubSub();
            subscriber.addListener(new RedisPubSubAdapter<>() {
                @Override
                public void message(String pattern, String channel, String text) {
                    heard.add(text);
                }
            });
            subscriber.sync().psubscribe("*session-ids");
            for (String action : List.of("/invalidate", "/login?username=bob&password=bob", "/forget")) {
                String cookie = web.login("carol");
                Client client = sockets.connect("/ws/lobby", null, "Cookie", cookie);
                String changed = web.http("POST", "/change-id", null, "", "Cookie", cookie)
                        .headers()
                        .firstValue("Set-Cookie")
                        .orElseThrow()
                        .split(";")[0];

                web.http("POST", action, null, "", "Cookie", changed);

                assertThat(client.closing()).as(action).isEqualTo(ENDED);
                String encoded = changed.substring("SESSION=".length());
                await().until(() -> !heard.isEmpty());
                assertThat(String.join("", heard))
                        .doesNotContain(encoded, new String(Base64.getDecoder().decode(encoded), UTF_8));
            }
        }
    }

    @Test
    void theIndexedStoresEventsDoNotEndASessionWithoutATimeout() {
        try (App app = App.with(LoginTests.Lobby.class, SessionTests.Site.class, IndexedSessions.class)
                .ownSecurity()
                .redis(redis.port())
                .start()) {
            String cookie = app.login("carol");
            Client staying = app.connect("/ws/lobby", null, "Cookie", cookie);
            String later = app.login("bob");
            Client marker = app.connect("/ws/lobby", null, "Cookie", later);

            app.http("POST", "/expire-in?seconds=-1", null, "", "Cookie", cookie);
            app.http("POST", "/expire-in?seconds=1", null, "", "Cookie", later);

            assertThat(marker.closing()).isEqualTo(ENDED);
            staying.result("known", "{}");
        }
    }

    @Test
    void aClientWithItsOwnCredentialsOutlivesASessionThatItDoesNotUse() {
        try (App app = node("100ms")) {
            String cookie = app.login("carol");
            Client marker = app.connect("/ws/lobby", null, "Cookie", cookie);
            Client staying = app.connect("/ws/lobby", "dave", "Cookie", cookie);

            app.http("POST", "/expire-in?seconds=1", null, "", "Cookie", cookie);

            assertThat(marker.closing()).isEqualTo(ENDED);
            staying.result("known", "{}");
        }
    }

    @Test
    void aStoreThatFailsClosesNothingAndASessionThatVanishesFromItDoes(CapturedOutput log) {
        try (App app = node("100ms")) {
            Client client = app.connect("/ws/lobby", null, "Cookie", app.login("carol"));

            redis.ask("ACL", "SETUSER", "default", "-hgetall");
            await().until(() -> log.getAll().contains("could not be checked"));
            client.result("known", "{}");
            redis.ask("ACL", "SETUSER", "default", "+hgetall");
            redis.ask("FLUSHALL");

            assertThat(client.closing()).isEqualTo(ENDED);
        }
    }

    @EnableRedisIndexedHttpSession
    static class IndexedSessions {}
}
