package io.github.wscds.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.github.wscds.Audience;
import io.github.wscds.WsFacade;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.dispatch.connection.Threads;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import jakarta.validation.constraints.NotBlank;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** One handler thread serves everybody here, so anything left on it would show. */
class SecurityTests {

    @AutoClose
    private static final App APP = App.with(Guarded.class, Admins.class, Members.class, Rest.class, Rules.class)
            .tenants()
            .set("ws-cds.handler-threads=1", "ws-cds.allowed-origins=https://*.partner.example")
            .start();

    @AfterEach
    void reset() {
        APP.reset();
    }

    @Test
    void theHandshakeNeedsALoginARoleAndAKnownPath() {
        assertThat(APP.handshake("/ws/members", null)).isEqualTo(401);
        assertThat(APP.handshake("/ws/members", null, "Authorization", "Basic YWxpY2U6bm8="))
                .isEqualTo(401);
        assertThat(APP.handshake("/ws/members", "dave")).isEqualTo(101);
        assertThat(APP.handshake("/ws/admins", null)).isEqualTo(401);
        assertThat(APP.handshake("/ws/admins", "carol")).isEqualTo(403);
        assertThat(APP.handshake("/ws/admins", "alice")).isEqualTo(101);
        assertThat(APP.handshake("/ws/unknown", "alice")).isEqualTo(404);
        assertThat(APP.handshake("/ws/admins/more", "alice")).isEqualTo(404);
    }

    @Test
    void aClientWithoutATenantIsRefusedEvenWhereNoLoginIsNeeded() {
        assertThat(APP.handshake("/ws/guarded", null)).isEqualTo(403);
    }

    @Test
    void theRoleHierarchyAppliesToRequiresAndToFilters() {
        Client alice = APP.connect("/ws/admins", "alice");
        APP.ws().forTenant("t1").emit("admins", "audit", 1, Audience.roles("auditor"));
        assertThat(alice.next("audit").intValue()).isEqualTo(1);
    }

    @Test
    void aForeignOriginIsRefused() {
        assertThat(origin("http://127.0.0.1:" + APP.port())).isEqualTo(101);
        assertThat(origin("https://shop.partner.example")).isEqualTo(101);
        for (String foreign : List.of(
                "https://evil.example",
                "null",
                "http://127.0.0.1",
                "http://127.0.0.1:1",
                "https://partner.example.evil.example",
                "")) {
            assertThat(origin(foreign)).as(foreign).isEqualTo(403);
        }
    }

    @Test
    void behindATlsProxyThatKeepsTheHostTheOwnOriginPasses() {
        assertThat(origin("https://app.example", "Host", "app.example")).isEqualTo(101);
        assertThat(origin("https://app.example:8443", "Host", "app.example:8443"))
                .isEqualTo(101);
        assertThat(origin("https://app.example:8443", "Host", "app.example")).isEqualTo(403);
        assertThat(origin("https://evil.example", "X-Forwarded-Host", "evil.example", "X-Forwarded-Proto", "https"))
                .isEqualTo(403);
    }

    private static int origin(String origin, String... headers) {
        return APP.handshake(
                "/ws/members", "alice", StringUtils.concatenateStringArrays(new String[] {"Origin", origin}, headers));
    }

    @Test
    void preAuthorizeGuardsAPackagePrivateHandler() {
        assertThat(APP.connect("/ws/guarded", "alice").result("purge", "'all'").asString())
                .isEqualTo("purged all");
        Client carol = APP.connect("/ws/guarded", "carol");
        assertThat(carol.errorCode("purge", "'all'")).isEqualTo("PERMISSION_DENIED");
        assertThat(APP.connect("/ws/guarded", "alice").errorCode("purge", "''")).isEqualTo("INVALID_ARGUMENT");
    }

    @Test
    void twoTenantsAlternateOnOneThreadWhileHandlersThrow() throws Exception {
        Client alice = APP.connect("/ws/guarded", "alice", "Accept-Language", "de");
        Client bob = APP.connect("/ws/guarded", "bob", "Accept-Language", "fr");
        for (int n = 0; n < 20; n++) {
            assertThat(alice.send("tell", "{}").next("told").asString()).isEqualTo("alice t1 de ws-cds-handler-1");
            assertThat(alice.next("wsError").path("code").asString()).isEqualTo("INTERNAL");
            assertThat(bob.send("tell", "{}").next("told").asString()).isEqualTo("bob t2 fr ws-cds-handler-1");
            assertThat(bob.next("wsError").path("code").asString()).isEqualTo("INTERNAL");
        }
        Executor handlerThread = ReflectionTestUtils.invokeMethod(APP.bean(Threads.class), "handlers");
        Supplier<List<Object>> leftovers = () -> Arrays.asList(
                SecurityContextHolder.getContext().getAuthentication(),
                LocaleContextHolder.getLocaleContext(),
                APP.ws().currentSocket().orElse(null));
        assertThat(CompletableFuture.supplyAsync(leftovers, handlerThread).get())
                .containsOnlyNulls();
    }

    @Test
    void anHttpRequestEmitsAsItsUserAndTenantAndItsHeadersSteerNothing() {
        Client alice = APP.connect("/ws/members", "alice");
        Client carol = APP.connect("/ws/members", "carol");
        Client bob = APP.connect("/ws/members", "bob");
        assertThat(APP.http("POST", "/ws/members", "carol", "", "x-ws-user-exclude", "alice")
                        .statusCode())
                .isEqualTo(200);
        List.of("t1", "t2").forEach(tenant -> APP.ws().forTenant(tenant).emit("members", "marker", null));
        assertThat(alice.until("marker")).hasSize(1);
        assertThat(carol.until("marker")).isEmpty();
        assertThat(bob.until("marker")).isEmpty();
    }

    @Test
    void anEmitWhoseTenantIsUnknownThrows() {
        assertThatIllegalStateException()
                .isThrownBy(() -> APP.ws().emit("members", "news", 1))
                .withMessageContaining("forTenant");
        assertThatIllegalStateException().isThrownBy(() -> APP.ws().disconnect("members", Audience.everyone()));
        assertThat(APP.http("POST", "/ws/members", null, "").statusCode()).isEqualTo(500);
    }

    @WsService(requires = WsService.ANYONE)
    static class Guarded {

        private final WsFacade ws;

        Guarded(WsFacade ws) {
            this.ws = ws;
        }

        @WsEvent
        @PreAuthorize("hasRole('admin')")
        String purge(@NotBlank String what) {
            return ws.currentSocket().map(socket -> "purged " + what).orElseThrow();
        }

        @WsEvent
        void tell() {
            ws.emit(
                    "guarded",
                    "told",
                    String.join(
                            " ",
                            SecurityContextHolder.getContext()
                                    .getAuthentication()
                                    .getName(),
                            ws.currentSocket().orElseThrow().tenant(),
                            LocaleContextHolder.getLocale().toString(),
                            Thread.currentThread().getName()));
            SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken("intruder", ""));
            throw new IllegalStateException("On purpose");
        }
    }

    @WsService(requires = {"auditor", "owner"})
    static class Admins {}

    @WsService
    static class Members {}

    @RestController
    record Rest(WsFacade ws) {

        @PostMapping("/ws/members")
        void news() {
            ws.emit("members", "news", 1, Audience.everyone().except(Audience.currentUser()));
        }
    }

    @EnableMethodSecurity
    static class Rules {

        @Bean
        static RoleHierarchy hierarchy() {
            return RoleHierarchyImpl.fromHierarchy("ROLE_admin > ROLE_auditor");
        }
    }
}
