package io.github.wscds.internal.recovery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.cluster.redis.RedisConnector;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.SetArgs;
import io.lettuce.core.StreamMessage;
import io.lettuce.core.XReadArgs;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.cluster.api.StatefulRedisClusterConnection;
import io.lettuce.core.cluster.api.sync.RedisClusterCommands;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;

/** One connection to the streams. Their layout is a stored format, described in {@code docs/recovery.md}. */
final class Streams implements AutoCloseable {

    static final String VERSION = "1";

    /** Redis keeps at least this many entries, since nodes also get the live ones from it. */
    private static final int LEAST_KEPT = 1000;

    private static final int PAGE = 500;
    private static final String SCRIPT = script();

    private final StatefulConnection<String, byte[]> connection;
    private final RedisClusterCommands<String, byte[]> redis;
    private final String prefix;
    private final Retention retention;

    Streams(RedisConnector connector, String prefix, Retention retention) {
        this.connection = connector.commands();
        this.redis = connection instanceof StatefulRedisClusterConnection<String, byte[]> cluster
                ? cluster.sync()
                : ((StatefulRedisConnection<String, byte[]>) connection).sync();
        // One hash tag, so that in a Cluster one command can read all streams.
        this.prefix = "{" + prefix + "}:";
        this.retention = retention;
    }

    private static String script() {
        try {
            return new ClassPathResource("stream.lua", Streams.class).getContentAsString(UTF_8);
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    /** Returns the head of a stream, which begins a new epoch if it is missing. */
    Offset head(String path) {
        return append(path, "", 0, 0, List.of());
    }

    /** Gives up a stream that has gone backwards, since it would use its numbers a second time. */
    Offset abandon(String path, long epoch) {
        return append(path, "", 0, epoch, List.of());
    }

    Offset append(String path, String sender, long batch, long lost, List<byte[]> commands) {
        byte[][] arguments = Stream.concat(
                        Stream.of(
                                        Math.max(retention.count(), LEAST_KEPT),
                                        Math.max(retention.age().toMillis(), RedisConnector.TIMEOUT.toMillis()),
                                        batch,
                                        lost)
                                .map(number -> number.toString().getBytes(UTF_8)),
                        commands.stream())
                .toArray(byte[][]::new);
        byte[] head = redis.eval(
                SCRIPT,
                ScriptOutputType.VALUE,
                new String[] {key(path), prefix + "sent:" + sender + ":" + path},
                arguments);
        return requireNonNull(Offset.parse(new String(head, UTF_8)));
    }

    /** Returns the next entries of each stream, and waits for some if a pause is given. */
    @SuppressWarnings({"unchecked", "rawtypes"}) // Lettuce takes a generic array.
    List<StreamMessage<String, byte[]>> read(Map<String, Offset> after, Duration pause) {
        XReadArgs page = XReadArgs.Builder.count(PAGE);
        return redis.xread(
                pause.isZero() ? page : page.block(pause),
                after.entrySet().stream()
                        .map(from -> XReadArgs.StreamOffset.from(
                                key(from.getKey()), from.getValue().toString()))
                        .toArray(XReadArgs.StreamOffset[]::new));
    }

    String path(StreamMessage<String, byte[]> entry) {
        return entry.getStream().substring(key("").length());
    }

    private String key(String path) {
        return prefix + "stream:" + path;
    }

    void remember(String key, String note) {
        redis.set(prefix + "session:" + key, note.getBytes(UTF_8), SetArgs.Builder.px(retention.age()));
    }

    @Nullable String recall(String key) {
        byte[] note = redis.get(prefix + "session:" + key);
        redis.del(prefix + "session:" + key);
        return note == null ? null : new String(note, UTF_8);
    }

    /** Once this is false, no command reaches Redis. */
    boolean isOpen() {
        return connection.isOpen();
    }

    @Override
    public void close() {
        connection.close();
    }
}
