package io.github.wscds.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.internal.cluster.Losses;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.NodeTest;
import io.github.wscds.it.support.Redis;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Socket.IO's own JavaScript client, Redis emitter and Redis adapter. */
@Tag("interop")
class SocketIoInteropTests {

    @Test
    void theOfficialClientAndNodesRedisPackagesWork() throws Exception {
        try (Redis redis = new Redis().start();
                App app = node(redis);
                App other = node(redis)) {
            NodeTest.run(
                    "socket-io.test.js",
                    Map.of("PORT", app.port(), "OTHER_PORT", other.port(), "REDIS_PORT", redis.port()));
            assertThat(app.bean(Losses.class).count(Losses.Reason.SKIPPED)).isEqualTo(1);
        }
    }

    private static App node(Redis redis) {
        return App.with(Hub.class)
                .ownSecurity()
                .tenants()
                .redis(redis.port())
                .set("ws-cds.socket-io.redis.enabled=true", "ws-cds.socket-io.redis.tenant=t1")
                .start();
    }
}
