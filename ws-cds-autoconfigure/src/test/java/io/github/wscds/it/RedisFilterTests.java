package io.github.wscds.it;

import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Container;
import io.github.wscds.it.support.Redis;
import org.junit.jupiter.api.AfterAll;

/** The whole filter suite, with the sender on one node and the receivers on another. */
class RedisFilterTests extends FilterContract {

    private final Redis redis = new Redis().start();
    /** Its mapper would drop an empty filter and a null tenant, if it had any say in the envelope. */
    private final App sender = node().redis(redis.port())
            .set(
                    "spring.jackson.serialization.write-empty-json-arrays=false",
                    "spring.jackson.datatype.json-node.write-null-properties=false")
            .start();

    private final App receivers = node().redis(redis.port()).on(Container.JETTY).start();

    @AfterAll
    void stop() {
        sender.close();
        receivers.close();
        redis.close();
    }

    @Override
    App senderNode() {
        return sender;
    }

    @Override
    App receiverNode() {
        return receivers;
    }
}
