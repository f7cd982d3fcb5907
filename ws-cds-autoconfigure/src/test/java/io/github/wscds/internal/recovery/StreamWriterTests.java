package io.github.wscds.internal.recovery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatRuntimeException;

import io.github.wscds.internal.cluster.Losses;
import io.github.wscds.internal.cluster.redis.RedisConnector;
import io.github.wscds.internal.delivery.Address;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Selector;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Redis;
import io.github.wscds.spi.WsMessage;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.node.MissingNode;

/** What becomes of a batch that failed, when Redis then loses its data. */
class StreamWriterTests {

    private static final String PATH = "/ws/news";

    @AutoClose
    private final Redis redis = new Redis().start();

    @AutoClose
    private final App app = App.with().redis(redis.port()).start();

    @AutoClose
    private final Streams streams = connect();

    private final StreamWriter writer = new StreamWriter(10_000, app.bean(LimitMonitor.class), new Losses());

    @BeforeEach
    void writeOnce() throws InterruptedException {
        writer.add(event("first"), false);
        writer.step(streams);
    }

    @Test
    void oneThatNeverLeftThisNodeIsSentWhole() throws InterruptedException {
        Streams closed = connect();
        closed.close();
        writer.add(event("plain"), false);

        assertThatRuntimeException().isThrownBy(() -> writer.step(closed));

        assertThat(afterALossOfData())
                .singleElement()
                .asString()
                .startsWith("1 ")
                .contains("plain");
    }

    @Test
    void ofOneThatRedisMayHaveTakenOnlyOutboxEventsAndCommandsAreSentAgainAfterAGap() throws InterruptedException {
        writer.add(event("plain"), false);
        writer.add(event("outbox"), true);
        writer.add(command(new Command.Exit(Set.of("room"))), false);
        redis.ask("ACL", "SETUSER", "default", "-eval");
        assertThatRuntimeException().isThrownBy(() -> writer.step(streams));
        redis.ask("ACL", "SETUSER", "default", "+eval");

        assertThat(afterALossOfData())
                .satisfiesExactly(
                        entry -> assertThat(entry).startsWith("2 ").contains("outbox"),
                        entry -> assertThat(entry).startsWith("3 ").contains("exit"));
    }

    /** Returns the sequence and the command of each entry that the next attempt appends. */
    private List<String> afterALossOfData() throws InterruptedException {
        streams.abandon(PATH, streams.head(PATH).epoch());
        writer.step(streams);
        return streams.read(Map.of(PATH, Offset.NONE), Duration.ZERO).stream()
                .map(entry -> Offset.parse(entry.getId()).sequence() + " "
                        + new String(entry.getBody().get("c"), UTF_8))
                .toList();
    }

    private Streams connect() {
        return new Streams(app.bean(RedisConnector.class), "app", new Retention(100, 10_000, Duration.ofMinutes(5)));
    }

    private static Command event(String name) {
        return command(new Command.Send(Message.of(WsMessage.of(name, MissingNode.getInstance()))));
    }

    private static Command command(Command.Action action) {
        return new Command(
                new Address(PATH, null), new Selector(Selector.Filter.NONE, Selector.Filter.NONE, null), action);
    }
}
