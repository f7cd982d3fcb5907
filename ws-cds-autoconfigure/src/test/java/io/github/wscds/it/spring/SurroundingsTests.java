package io.github.wscds.it.spring;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.annotation.JsonView;
import com.zaxxer.hikari.HikariDataSource;
import io.github.wscds.Audience;
import io.github.wscds.WsFacade;
import io.github.wscds.annotation.WsEntity;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsExceptionHandler;
import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Database;
import jakarta.annotation.PreDestroy;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.hibernate.autoconfigure.HibernatePropertiesCustomizer;
import org.springframework.boot.persistence.autoconfigure.EntityScan;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.CrudRepository;
import org.springframework.http.ResponseEntity;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.context.annotation.SessionScope;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.filter.OncePerRequestFilter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tools.jackson.databind.JsonNode;

/** What a request gives a controller's code besides its parameters: the caller on other threads, scopes, and lazy loading. */
@ExtendWith(OutputCaptureExtension.class)
class SurroundingsTests {

    private static final AtomicInteger DESTROYED = new AtomicInteger();

    @AutoClose
    private static final App APP = App.with(
                    Office.class, Worker.class, Basket.class, Visit.class, Preferences.class, VisitFilter.class)
            .tenants()
            .set(
                    Database.H2.create(),
                    "spring.jpa.hibernate.ddl-auto=update",
                    "spring.task.execution.propagate-context=true",
                    "spring.reactor.context-propagation=auto",
                    "server.tomcat.threads.max=2",
                    "server.tomcat.threads.min-spare=1")
            .start();

    private final Client carol = APP.connect("/ws/office", "carol");

    @AfterEach
    void reset() {
        APP.reset();
    }

    @AfterAll
    static void restoreReactor() {
        Hooks.disableAutomaticContextPropagation();
    }

    @ParameterizedTest
    @ValueSource(strings = {"async", "reactor", "stream", "blocking"})
    void theTenantAndTheUserFollowOtherThreadsFromAHandlerAndFromAController(String event) {
        Client bob = APP.connect("/ws/office", "bob");
        Client alice = APP.connect("/ws/office", "alice");

        for (int round = 0; round < 3; round++) {
            for (Map.Entry<String, Client> caller :
                    Map.of("carol", carol, "bob", bob).entrySet()) {
                assertThat(caller.getValue().send(event, "{}").next("done").asString())
                        .isEqualTo(caller.getKey());
                assertThat(APP.http("POST", "/" + event, caller.getKey(), "").statusCode())
                        .isEqualTo(200);
                assertThat(caller.getValue().next("done").asString()).isEqualTo(caller.getKey());
            }
        }

        APP.ws().forTenant("t1").emit("office", "end", 1);
        assertThat(alice.until("end")).isEmpty();
    }

    @Test
    void aPoolsThreadForgetsTheCallerAndSaysHowToNameOne() {
        carol.send("async", "{}").next("done");

        assertThatThrownBy(() -> APP.bean(Worker.class).report().join())
                .rootCause()
                .hasMessageContainingAll("forTenant", "propagate-context");
    }

    @Test
    void aRequestScopedBeanLivesForOneCall() {
        int before = DESTROYED.get();

        assertThat(carol.result("shop", "{}"))
                .isEqualTo(json("2"))
                .isEqualTo(carol.result("shop", "{}"))
                .isEqualTo(json(APP.http("POST", "/shop", "carol", "").body()));
        await().until(() -> DESTROYED.get() >= before + 3);
        assertThat(carol.result("hasRequest", "{}").booleanValue()).isFalse();
    }

    @Test
    void aBeanThatOnlyARequestOrASessionCanFillIsRefusedWithTheRemedy(CapturedOutput log) {
        assertThat(carol.errorCode("visit", "{}")).isEqualTo("INTERNAL");
        assertThat(log).contains("A servlet filter uses this request-scoped bean", "@RequestAttribute");
        assertThat(carol.errorCode("prefer", "{}")).isEqualTo("INTERNAL");
        assertThat(log.getAll().lines()).anyMatch(line -> line.contains("prefer") && line.contains("WsAttribute"));
    }

    @Test
    void aLazyCollectionOfAResultIsLoadedAndElsewhereTheLogHasTheRemedy(CapturedOutput log) {
        APP.bean(Teams.class).save(new Team());
        JsonNode team = json("{'id':1,'members':['ann']}");

        assertThat(carol.result("team", "{}"))
                .isEqualTo(team)
                .isEqualTo(json(APP.http("POST", "/team", "carol", "").body()));
        assertThat(carol.result("teams", "{}").at("/content/0")).isEqualTo(team);
        assertThat(carol.errorCode("teamLater", "{}")).isEqualTo("INTERNAL");
        assertThat(log).contains("@EntityGraph");
        await().until(() ->
                APP.bean(HikariDataSource.class).getHikariPoolMXBean().getActiveConnections() == 0);
    }

    @Test
    void anEntityManagerIsNotOpenedEarlyWhereEachTransactionChoosesItsTenant() {
        try (App app = App.with(
                        Office.class,
                        Worker.class,
                        Basket.class,
                        Visit.class,
                        Preferences.class,
                        HibernateTenants.class)
                .set(Database.H2.create(), "spring.jpa.hibernate.ddl-auto=update")
                .start()) {
            assertThat(app.connect("/ws/office", "carol")
                            .result("founded", "{}")
                            .path("members"))
                    .isEqualTo(json("['acme']"));
        }
    }

    @Test
    void aResultThatAnotherCallCompletesDoesNotSeeThatCallsBeans() {
        carol.sendText("{\"event\":\"waitForOther\",\"id\":1}").result("hasRequest", "{}");

        APP.connect("/ws/office", "alice").result("failOther", "{}");

        assertThat(carol.next("wsResult").intValue()).isEqualTo(1);
    }

    @Test
    void aBoundOperationsErrorKeepsItsRetryAfter() {
        APP.bean(Desks.class).save(new Desk());

        assertThat(APP.connect("/ws/office", "alice")
                        .error("Table:book", "{'id':1}")
                        .path("retryAfterMs")
                        .asInt(0))
                .isEqualTo(5000);
    }

    @Test
    void aBoundOperationsRowKeepsToItsViewAndToPlaceholdersInRoles() {
        APP.bean(Desks.class).save(new Desk());

        assertThat(APP.connect("/ws/office", "alice").result("Table:peek", "{'id':1}"))
                .isEqualTo(json("{'id':1}"));
        assertThat(carol.errorCode("Table:read", "{'id':1}")).isEqualTo("PERMISSION_DENIED");
    }

    @Entity(name = "Team")
    public static class Team {
        @Id
        public long id = 1;

        @ElementCollection
        public List<String> members = new ArrayList<>(List.of("ann"));
    }

    @Entity(name = "Desk")
    public static class Desk {
        @Id
        @JsonView(Staff.Public.class)
        public long id = 1;

        @JsonView(Staff.Internal.class)
        public int price = 5;
    }

    interface Teams extends CrudRepository<Team, Long> {}

    @WsEntity(path = "${unset:office}", name = "${unset:Table}", read = "${unset:admin}", sharedByTenants = true)
    interface Desks extends CrudRepository<Desk, Long> {}

    static class HibernateTenants implements CurrentTenantIdentifierResolver<String>, HibernatePropertiesCustomizer {

        static final ThreadLocal<String> CURRENT = ThreadLocal.withInitial(() -> "default");
        static final ThreadLocal<String> ASKED = new ThreadLocal<>();

        @Override
        public String resolveCurrentTenantIdentifier() {
            ASKED.set(CURRENT.get());
            return CURRENT.get();
        }

        @Override
        public boolean validateExistingCurrentSessions() {
            return false;
        }

        @Override
        public void customize(Map<String, Object> properties) {
            properties.put("hibernate.tenant_identifier_resolver", this);
        }
    }

    @EnableAsync
    static class Worker {
        @Autowired
        WsFacade ws;

        @Async
        public CompletableFuture<Void> report() {
            emit();
            return CompletableFuture.completedFuture(null);
        }

        public int emit() {
            Authentication user = SecurityContextHolder.getContext().getAuthentication();
            ws.emit("office", "done", user == null ? null : user.getName(), Audience.currentUser());
            return 1;
        }
    }

    @RequestScope
    static class Basket {
        private int items;

        public int add() {
            return ++items;
        }

        @PreDestroy
        void destroy() {
            DESTROYED.incrementAndGet();
        }
    }

    @RequestScope
    static class Visit {
        private String region;

        public String region() {
            return region;
        }

        public void setRegion(String region) {
            this.region = region;
        }
    }

    @SessionScope
    static class Preferences {
        public String theme() {
            return "dark";
        }
    }

    static class VisitFilter extends OncePerRequestFilter {
        @Autowired
        Visit visit;

        @Override
        protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
                throws ServletException, IOException {
            visit.setRegion("north");
            chain.doFilter(request, response);
        }
    }

    @WsService
    @RestController
    @EntityScan(basePackageClasses = Team.class)
    @EnableJpaRepositories(considerNestedRepositories = true)
    static class Office {
        @Autowired
        Worker worker;

        @Autowired
        Basket basket;

        @Autowired
        Visit visit;

        @Autowired
        Preferences preferences;

        @Autowired
        Teams teams;

        final CompletableFuture<Integer> waiting = new CompletableFuture<>();

        @WsEvent
        @PostMapping("/async")
        void async() {
            worker.report();
        }

        @WsEvent
        @PostMapping("/reactor")
        Mono<Integer> reactor() {
            return Mono.delay(Duration.ofMillis(1)).map(tick -> worker.emit());
        }

        @WsEvent
        @PostMapping("/stream")
        Flux<Integer> stream() {
            return Flux.just(1).publishOn(Schedulers.boundedElastic()).map(item -> worker.emit());
        }

        @WsEvent
        @PostMapping("/blocking")
        int blocking() {
            return reactor().block();
        }

        @WsEvent
        @PostMapping("/shop")
        int shop() {
            basket.add();
            return basket.add();
        }

        @WsEvent
        boolean hasRequest() {
            return RequestContextHolder.getRequestAttributes() != null;
        }

        @WsEvent
        String visit() {
            return visit.region();
        }

        @WsEvent
        Team founded() {
            HibernateTenants.CURRENT.set("acme");
            try {
                teams.count();
                Team team = new Team();
                team.members = List.of(HibernateTenants.ASKED.get());
                return team;
            } finally {
                HibernateTenants.CURRENT.remove();
            }
        }

        @WsEvent
        CompletableFuture<Integer> waitForOther() {
            return waiting;
        }

        @WsEvent
        void failOther() {
            basket.add();
            waiting.completeExceptionally(new ArithmeticException());
        }

        @WsExceptionHandler
        int countAfterFailure(ArithmeticException failure) {
            return basket.add();
        }

        @WsEvent
        String prefer() {
            return preferences.theme();
        }

        @WsEvent
        @PostMapping("/team")
        Optional<Team> team() {
            return teams.findById(1L);
        }

        @WsEvent
        Callable<Staff.Box<List<Team>>> teams() {
            return () -> new Staff.Box<>(List.of(team().orElseThrow()));
        }

        @WsEvent
        CompletableFuture<Optional<Team>> teamLater() {
            return CompletableFuture.supplyAsync(this::team);
        }

        @WsEvent("Table:peek")
        @JsonView(Staff.Public.class)
        ResponseEntity<Desk> peek(Desk desk) {
            return ResponseEntity.ok(desk);
        }

        @WsEvent("Table:book")
        ResponseEntity<Desk> book(Desk desk) {
            return ResponseEntity.status(429).header("Retry-After", "5").build();
        }
    }
}
