package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.Audience;
import io.github.wscds.Operator;
import io.github.wscds.PcpFrame;
import io.github.wscds.WsFacade;
import io.github.wscds.annotation.Pcp;
import io.github.wscds.annotation.WsContext;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsIgnore;
import io.github.wscds.annotation.WsService;
import io.github.wscds.annotation.WsUser;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Database;
import io.github.wscds.it.support.Redis;
import io.lettuce.core.Range;
import io.lettuce.core.RedisClient;
import io.lettuce.core.pubsub.RedisPubSubAdapter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * What a release has stored or sent, read by this code, and what this code writes, compared with that. The files under
 * {@code released} were recorded from {@link #emitAll} on that release, and must never be edited.
 */
class StoredFormatTests {

    private static final JsonNode RELEASED =
            JsonMapper.shared().readTree(Path.of("src/test/resources/released/0.1.0.json"));
    private static final String STREAM = "{ledger}:stream:/ws/ledger";
    private static final JsonNode BOOKED = json("{'room':'a','amount':12.5,'scan':'AQID','note':'漢字'}");

    @AutoClose
    private App app;

    private static void emitAll(WsFacade facade) {
        WsFacade ws = facade.forTenant("t1");
        ws.withHeaders(Map.of("ws", Map.of("priority", 1)))
                .emit(new Ledger.Booked("a", "dave", new BigDecimal("12.5"), new byte[] {1, 2, 3}, "漢字"));
        ws.emit(
                "ledger",
                "audited",
                1,
                Audience.roles("admin").with(Audience.contexts("a")).includeOperator(Operator.AND));
        ws.emit("ledger", "unheard", 2, Audience.identifiers());
        facade.forTenant("t2").emit("ledger", "foreign", 3);
        ws.emit("ledger", "end", 4);
    }

    private static void commandAll(WsFacade facade) {
        WsFacade ws = facade.forTenant("t1");
        ws.enter("ledger", Audience.users("carol"), "b");
        ws.emit("ledger", "inside", 5, Audience.contexts("b"));
        ws.exit("ledger", Audience.users("carol"), "b");
        ws.emit("ledger", "outside", 6, Audience.contexts("b"));
        ws.emit("ledger", "end", 7);
        ws.disconnect("ledger", Audience.users("carol"), 4000, "Banned");
    }

    @Test
    void releasedEnvelopesReachTheirAudiencesAndTheirCommandsAreCarriedOut() {
        try (Redis redis = new Redis().start()) {
            app = node().redis(redis.port()).start();
            Client alice = app.connect("/ws/ledger", "alice").enter("a");
            Client carol = app.connect("/ws/ledger", "carol").enter("a");
            Client dave = app.connect("/ws/ledger", "dave").enter("a");
            Client pcp = app.connect("/ws/ledger", "carol", "Sec-WebSocket-Protocol", PcpFrame.SUBPROTOCOL);
            pcp.sendText("pcp-action:wsContext\nwsId:1\ncontext:a\n\n").nextText();

            RELEASED.path("envelopes")
                    .forEach(sent -> redis.ask(
                            "PUBLISH",
                            sent.path("channel").asString(),
                            sent.path("text").asString()));

            assertHeard(alice, carol, dave);
            assertThat(pcp.nextText())
                    .contains("pcp-action:BOOK", "pcp-body-type:binary")
                    .endsWith("\n\nAQID");
            assertThat(events(carol)).containsExactly("inside");
            assertThat(carol.closing()).isEqualTo("4000 Banned");
            app.close();
        }
    }

    @Test
    void envelopesAreWrittenAsTheReleaseReadsThem() {
        try (Redis redis = new Redis().start();
                RedisClient client = RedisClient.create("redis://" + redis.address())) {
            List<JsonNode> heard = new CopyOnWriteArrayList<>();
            var subscriber = client.connectPubSub();
            subscriber.addListener(new RedisPubSubAdapter<>() {
                @Override
                public void message(String pattern, String channel, String text) {
                    heard.add(JsonMapper.shared()
                            .createObjectNode()
                            .put("channel", channel)
                            .put("text", text));
                }
            });
            subscriber.sync().psubscribe("*/ws/ledger");
            app = node().redis(redis.port()).start();

            emitAll(app.ws());
            commandAll(app.ws());

            await().until(() -> heard.size() == 11);
            assertSame(heard, "envelopes");
            app.close();
        }
    }

    @Test
    void aClientResumesInAReleasedStreamFromAReleasedOffset() {
        try (Redis redis = new Redis().start()) {
            JsonNode entries = RELEASED.path("stream");
            entries.forEach(entry -> redis.ask(
                    "XADD",
                    STREAM,
                    entry.path("id").asString(),
                    "v",
                    entry.path("v").asString(),
                    "t",
                    entry.path("t").asString(),
                    "c",
                    entry.path("c").asString()));
            app = recovering(redis);
            String resume = "/ws/ledger?context=a&resume="
                    + RELEASED.path("offsets").path(0).asString();

            Client alice = app.connect(resume, "alice");

            assertHeard(alice, app.connect(resume, "carol"), app.connect(resume, "dave"));
            JsonNode resumed = alice.next();
            assertThat(resumed.path("data")).isEqualTo(json("{'recovered':true}"));
            assertThat(resumed.path("offset"))
                    .isEqualTo(RELEASED.path("offsets").path(1));
            app.ws().forTenant("t1").emit("ledger", "later", 1);
            assertThat(alice.next().path("offset").asString())
                    .isEqualTo(resumed.path("offset").asString().replaceFirst("-5$", "-6"));
            app.close();
        }
    }

    @Test
    void streamEntriesAreWrittenAsTheReleaseReadsThem() {
        try (Redis redis = new Redis().start();
                RedisClient client = RedisClient.create("redis://" + redis.address())) {
            app = recovering(redis);
            Client alice = app.connect("/ws/ledger?resume=", "alice");
            String before = alice.next().path("offset").asString();

            emitAll(app.ws());

            String after = alice.next().path("offset").asString();
            List<JsonNode> entries = client.connect().sync().xrange(STREAM, Range.unbounded()).stream()
                    .<JsonNode>map(entry -> JsonMapper.shared()
                            .<ObjectNode>valueToTree(entry.getBody())
                            .put("id", entry.getId()))
                    .toList();
            assertSame(entries, "stream");
            assertSame(List.of(before, after), "offsets");
            app.close();
        }
    }

    @ParameterizedTest
    @EnumSource(Database.class)
    void releasedOutboxRowsInTheReleasedTablesAreRelayed(Database database) {
        String schema = "classpath:released/0.1.0-outbox-" + database.name().toLowerCase(Locale.ROOT) + ".sql";
        app = withOutbox(database).set("ws-cds.outbox.schema=" + schema).start();
        JdbcTemplate jdbc = app.bean(JdbcTemplate.class);
        Client alice = app.connect("/ws/ledger", "alice").enter("a");
        Client carol = app.connect("/ws/ledger", "carol").enter("a");
        Client dave = app.connect("/ws/ledger", "dave").enter("a");

        RELEASED.path("outbox")
                .forEach(row -> jdbc.update(
                        "INSERT INTO ws_cds_outbox (version, service, command) VALUES (?, ?, ?)",
                        row.path("version").intValue(),
                        row.path("service").asString(),
                        row.path("command").asString()));

        assertHeard(alice, carol, dave);
        await().until(() -> jdbc.queryForList("SELECT id FROM ws_cds_outbox").isEmpty());
    }

    @Test
    void outboxRowsAreWrittenAsTheReleaseReadsThem() {
        app = withOutbox(Database.H2).start();

        JdbcTemplate jdbc = app.bean(JdbcTemplate.class);
        // Without its lock nobody relays, so the rows stay.
        jdbc.update("DELETE FROM ws_cds_outbox_lock");

        emitAll(app.ws().outbox());

        List<Map<String, Object>> rows = jdbc.query(
                "SELECT version, service, command FROM ws_cds_outbox ORDER BY id",
                (row, n) -> Map.of("version", row.getInt(1), "service", row.getString(2), "command", row.getString(3)));
        assertSame(rows, "outbox");
    }

    private static void assertHeard(Client alice, Client carol, Client dave) {
        List<JsonNode> frames = alice.until("end");
        assertThat(frames).extracting(frame -> frame.path("event").asString()).containsExactly("booked", "audited");
        assertThat(frames.get(0).path("data")).isEqualTo(BOOKED);
        assertThat(frames.get(0).path("headers")).isEqualTo(json("{'priority':1}"));
        assertThat(events(carol)).containsExactly("booked");
        assertThat(events(dave)).isEmpty();
    }

    private static List<String> events(Client client) {
        return client.until("end").stream()
                .map(frame -> frame.path("event").asString())
                .toList();
    }

    private static void assertSame(List<?> written, String name) {
        assertThat(withoutIdsAndTimes(JsonMapper.shared().valueToTree(written)))
                .isEqualTo(withoutIdsAndTimes(RELEASED.path(name)));
    }

    /** Returns the values, with the JSON in them parsed, because the order of its fields has no meaning. */
    private static Object withoutIdsAndTimes(JsonNode stored) {
        if (stored.isContainer()) {
            return stored.isArray()
                    ? stored.valueStream()
                            .map(StoredFormatTests::withoutIdsAndTimes)
                            .toList()
                    : stored.propertyStream()
                            .collect(
                                    Collectors.toMap(Map.Entry::getKey, field -> withoutIdsAndTimes(field.getValue())));
        }
        String text = stored.toString()
                .replaceAll("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}", "UUID")
                .replaceAll("\\d{13}", "TIME");
        return text.startsWith("\"{") ? json(json(text).asString()) : text;
    }

    private static App.Builder node() {
        return App.with(Ledger.class).tenants().set("ws-cds.adapter.prefix=ledger");
    }

    private static App recovering(Redis redis) {
        return node().redis(redis.port())
                .set("ws-cds.recovery.enabled=true", "ws-cds.recovery.max-age=36500d")
                .start();
    }

    private static App.Builder withOutbox(Database database) {
        return node().set(database.create(), "ws-cds.outbox.enabled=true", "ws-cds.outbox.initialize-schema=always");
    }

    @WsService
    static class Ledger {

        @WsEvent
        @Pcp(action = "BOOK")
        record Booked(
                @WsContext String room,
                @WsUser.Exclude @WsIgnore String author,
                BigDecimal amount,
                @Pcp.Body byte[] scan,
                String note) {}
    }
}
