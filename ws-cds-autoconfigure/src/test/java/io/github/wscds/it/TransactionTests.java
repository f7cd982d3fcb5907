package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.wscds.Audience;
import io.github.wscds.WsFacade;
import io.github.wscds.annotation.WsCurrentUser;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsOutbox;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.cluster.redis.RedisAdapter;
import io.github.wscds.internal.delivery.Address;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Selector;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.transaction.Outbox;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Database;
import io.github.wscds.it.support.Jvm;
import io.github.wscds.it.support.Redis;
import io.github.wscds.spi.WsMessage;
import io.micrometer.core.instrument.MeterRegistry;
import java.security.Principal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionPhase;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.Assert;
import tools.jackson.databind.node.IntNode;

/** Each rule holds for events that wait in memory and for those in the outbox, on each database. */
@ParameterizedClass
@EnumSource(Database.class)
class TransactionTests {

    private static App app;

    @Parameter
    Database database;

    private Client client;

    @BeforeParameterizedClassInvocation
    static void start(Database database) {
        app = App.with(Orders.class)
                .set(settings(database.create()))
                .set("ws-cds.outbox.poll-interval=1h")
                .start();
    }

    static String[] settings(String url) {
        return new String[] {url, "ws-cds.outbox.enabled=true", "ws-cds.outbox.initialize-schema=always"};
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        app.close();
    }

    @BeforeEach
    void connect() {
        client = app.connect("/ws/orders", "alice");
    }

    @AfterEach
    void reset() {
        app.reset();
    }

    private static WsFacade ws(boolean outbox) {
        return outbox ? app.ws().outbox() : app.ws();
    }

    /** Savepoints need the JDBC transaction manager. The application's own is JPA's, which the handler's test uses. */
    private static void in(int propagation, Consumer<TransactionStatus> work) {
        TransactionTemplate template = new TransactionTemplate(new JdbcTransactionManager(app.bean(DataSource.class)));
        template.setPropagationBehavior(propagation);
        template.executeWithoutResult(work);
    }

    private List<Object> heard(boolean outbox) {
        ws(outbox).emit("orders", "marker", null);
        return client.until("marker").stream()
                .<Object>map(frame -> frame.path("data").toString())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void nothingArrivesBeforeTheCommitOrAfterARollback(boolean outbox) {
        in(TransactionDefinition.PROPAGATION_REQUIRED, status -> {
            List<Integer> payload = new ArrayList<>(List.of(1));
            ws(outbox).emit("orders", "e", payload);
            payload.add(2);
            assertThat(CompletableFuture.supplyAsync(() -> heard(outbox)).join())
                    .isEmpty();
        });
        in(TransactionDefinition.PROPAGATION_REQUIRED, status -> {
            ws(outbox).emit("orders", "e", "rolled back");
            app.ws().disconnect("orders", Audience.everyone());
            status.setRollbackOnly();
        });
        assertThat(heard(outbox)).containsExactly("[1]");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void nestedAndNewTransactionsHaveTheirOwnFate(boolean outbox) {
        in(TransactionDefinition.PROPAGATION_REQUIRED, outer -> {
            ws(outbox).emit("orders", "e", 1);
            in(TransactionDefinition.PROPAGATION_NESTED, nested -> {
                in(TransactionDefinition.PROPAGATION_NESTED, inner -> ws(outbox).emit("orders", "e", -1));
                nested.setRollbackOnly();
            });
            in(TransactionDefinition.PROPAGATION_NESTED, nested -> ws(outbox).emit("orders", "e", 2));
            in(TransactionDefinition.PROPAGATION_REQUIRES_NEW, fresh -> ws(outbox)
                    .emit("orders", "e", 0));
        });
        in(TransactionDefinition.PROPAGATION_REQUIRED, outer -> {
            in(TransactionDefinition.PROPAGATION_REQUIRES_NEW, fresh -> ws(outbox)
                    .emit("orders", "e", 3));
            outer.setRollbackOnly();
        });
        assertThat(heard(outbox)).containsExactly("0", "1", "2", "3");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void emitsFromListenersAroundTheCommitArriveOnceAndInOrder(boolean outbox) {
        new TransactionTemplate(app.bean(PlatformTransactionManager.class)).executeWithoutResult(status -> {
            app.context().publishEvent(new Orders.Placed(ws(outbox)));
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCommit() {
                    ws(outbox).emit("orders", "e", 3);
                }
            });
            ws(outbox).emit("orders", "e", 1);
        });
        assertThat(heard(outbox)).containsExactly("1", "2", "3", "4");
    }

    @Test
    void aBadContextIsRefusedAtTheCallAndNotAfterTheCommit() {
        in(TransactionDefinition.PROPAGATION_REQUIRED, status -> assertThatIllegalArgumentException()
                .isThrownBy(() -> app.ws().enter("orders", Audience.everyone(), "")));
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aTransactionThatHasFailedInTheDatabaseRollsBackQuietly(CapturedOutput log) {
        assertThatThrownBy(() -> in(TransactionDefinition.PROPAGATION_REQUIRED, status -> {
                    ws(true).emit("orders", "e", 1);
                    app.bean(JdbcTemplate.class).execute("SELECT 1 / 0");
                }))
                .isInstanceOf(DataAccessException.class);
        assertThat(heard(true)).isEmpty();
        assertThat(log.getAll()).doesNotContain("beforeCompletion threw");
    }

    @Test
    void aRowThatComesAgainIsDeliveredOnce() {
        String command = json("""
            {'send':{'event':'e','uid':'0190a1b2-0000-7000-8000-000000000002','data':1},'tenant':null,
             'include':{'operator':'OR','layers':{}},'exclude':{'operator':'OR','layers':{}},'sender':null}""").toString();
        for (int n = 0; n < 2; n++) {
            app.bean(JdbcTemplate.class)
                    .update(
                            "INSERT INTO ws_cds_outbox (version, service, command) VALUES (1, '/ws/orders', ?)",
                            command);
        }
        assertThat(heard(true)).containsExactly("1");
    }

    @Test
    void anEmitThatIsStoredAfterItsTransactionNeedsNoSecondConnection() throws SQLException {
        TransactionTemplate reading = new TransactionTemplate(app.bean(PlatformTransactionManager.class));
        reading.setReadOnly(true);
        List<Connection> others = new ArrayList<>();
        for (int n = 1; n < 10; n++) {
            others.add(app.bean(DataSource.class).getConnection());
        }
        reading.executeWithoutResult(status -> ws(true).emit("orders", "e", 1));
        for (Connection other : others) {
            other.close();
        }
        assertThat(heard(true)).containsExactly("1");
    }

    @Test
    void aTransactionalHandlerEmitsAfterItsCommitUnlessItAsksForNow() {
        client.send("place", "false");
        assertThat(client.until("wsError"))
                .extracting(frame -> frame.path("event").asString())
                .containsExactly("started");
        client.send("place", "true").next("started");
        assertThat(client.next("confirmed").path("by").asString()).isEqualTo("alice");
        assertThat(heard(true)).isEmpty();
    }

    /** The good row is version 1 as it is documented. It has to stay readable in every later release. */
    @Test
    void aPoisonedRowIsSetAsideAndTheRestGoOn() {
        JdbcTemplate jdbc = app.bean(JdbcTemplate.class);
        String command = json("""
                {'send':{'event':'e','uid':'0190a1b2-0000-7000-8000-000000000001','data':1},'tenant':null,
                 'include':{'operator':'OR','layers':{}},'exclude':{'operator':'OR','layers':{}},'sender':null}""").toString();
        String insert = "INSERT INTO ws_cds_outbox (version, service, command) VALUES (?, '/ws/orders', ?)";
        MeterRegistry meters = app.bean(MeterRegistry.class);
        double relayed = meters.get("ws.cds.outbox.relayed").functionCounter().count();
        jdbc.update(insert, 1, "damaged");
        jdbc.update(insert, 99, command);
        jdbc.update(insert, 1, command);
        assertThat(heard(true)).containsExactly("1");
        await().untilAsserted(() -> assertThat(
                        jdbc.queryForList("SELECT error FROM ws_cds_outbox ORDER BY id", String.class))
                .satisfiesExactly(first -> assertThat(first).contains("not valid JSON"), second -> assertThat(second)
                        .contains("version is 99")));
        assertThat(meters.get("ws.cds.outbox.poisoned").functionCounter().count())
                .isEqualTo(2);
        await().until(() ->
                meters.get("ws.cds.outbox.relayed").functionCounter().count() >= relayed + 2);
    }

    private static void whileNoNodeRelays(App node, Runnable work) {
        DataSource source = node.bean(DataSource.class);
        new TransactionTemplate(new DataSourceTransactionManager(source)).executeWithoutResult(status -> {
            await().pollInSameThread().until(() -> !new JdbcTemplate(source)
                    .queryForList("SELECT id FROM ws_cds_outbox_lock FOR UPDATE SKIP LOCKED")
                    .isEmpty());
            work.run();
        });
    }

    @Test
    void rowsSurviveAKillAndARedisOutageAndTwoRelaysDeliverEachOnceInOrder() throws Exception {
        String url = database.create();
        try (Redis redis = new Redis()) {
            assertThat(Jvm.start(Doomed.class, url, redis.port()).waitFor()).isEqualTo(Doomed.KILLED);
            try (App first = App.with(Orders.class)
                            .set(settings(url))
                            .redis(redis.port())
                            .start();
                    App second = App.with(Orders.class)
                            .set(settings(url))
                            .redis(redis.port())
                            .start()) {
                List<Client> clients =
                        List.of(first.connect("/ws/orders", "alice"), second.connect("/ws/orders", "alice"));
                await().until(() -> first.bean(Outbox.class).retries()
                                + second.bean(Outbox.class).retries()
                        > 1);
                whileNoNodeRelays(first, () -> {
                    redis.start();
                    await().until(() -> Stream.of(first, second)
                            .allMatch(node -> node.bean(RedisAdapter.class).problem() == null));
                });
                clients.forEach(each -> assertThat(each.next("e").intValue()).isZero());
                for (int n = 1; n <= 1000; n++) {
                    long stored = n;
                    // A busy relay can keep the lock for good, so at first each node gets turns with an empty table.
                    if (n <= 200 && n % 10 == 0) {
                        await().until(() -> first.bean(Outbox.class).relayed()
                                        + second.bean(Outbox.class).relayed()
                                == stored);
                    }
                    (n / 10 % 2 == 0 ? first : second).ws().outbox().emit("orders", "e", n);
                }
                clients.forEach(each -> IntStream.rangeClosed(1, 1000)
                        .forEach(n -> assertThat(each.next("e").intValue()).isEqualTo(n)));
                await().until(() -> first.bean(Outbox.class).relayed()
                                + second.bean(Outbox.class).relayed()
                        == 1001);
                assertThat(List.of(
                                first.bean(Outbox.class).relayed(),
                                second.bean(Outbox.class).relayed()))
                        .allMatch(count -> count > 0);

                Command repeated = new Command(
                        new Address("/ws/orders", null),
                        new Selector(Selector.Filter.NONE, Selector.Filter.NONE, null),
                        new Command.Send(Message.of(WsMessage.of("once", IntNode.valueOf(1)))));
                Stream.of(first, second)
                        .forEach(node ->
                                node.bean(RedisAdapter.class).send(repeated).join());
                first.ws().outbox().emit("orders", "marker", null);
                clients.forEach(each -> assertThat(each.until("marker")).hasSize(1));
            }
        }
    }

    /** Commits an event while Redis is down, and dies without any shutdown. */
    static class Doomed {

        static final int KILLED = 9;

        public static void main(String[] arguments) {
            App app = App.with(Orders.class)
                    .ownSecurity()
                    .set(settings(arguments[0]))
                    .redis(Integer.parseInt(arguments[1]))
                    .set("spring.main.web-application-type=none", "spring.main.lazy-initialization=true")
                    .start();
            new TransactionTemplate(new JdbcTransactionManager(app.bean(DataSource.class)))
                    .executeWithoutResult(status -> app.ws().outbox().emit("orders", "e", 0));
            Runtime.getRuntime().halt(KILLED);
        }
    }

    @WsService
    static class Orders {

        @WsEvent
        @WsOutbox
        @WsCurrentUser
        record Confirmed(String by) {}

        record Placed(WsFacade ws) {}

        private final WsFacade ws;

        Orders(WsFacade ws) {
            this.ws = ws;
        }

        @WsEvent
        @Transactional
        void place(boolean succeed, Principal user) {
            ws.emit(new Confirmed(user.getName()));
            ws.immediate().emit("orders", "started", null);
            Assert.state(succeed, "On purpose");
        }

        @TransactionalEventListener(phase = TransactionPhase.BEFORE_COMMIT)
        void before(Placed placed) {
            placed.ws().emit("orders", "e", 2);
        }

        @TransactionalEventListener
        void after(Placed placed) {
            placed.ws().emit("orders", "e", 4);
        }
    }
}
