package io.github.wscds.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Container;
import io.github.wscds.it.support.Tokens;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** A refused handshake is logged with its remedy, since a browser hides the reason. */
@ExtendWith(OutputCaptureExtension.class)
class RefusalLogTests {

    private static final String SOCKET_IO = "/socket.io/?EIO=4&transport=websocket";

    @AutoClose
    private App app;

    private static List<String> warnings(CapturedOutput log) {
        return log.getAll()
                .lines()
                .filter(line -> line.contains("WARN") && line.contains("A handshake at"))
                .toList();
    }

    private static void assertLogged(CapturedOutput log, String... parts) {
        await().untilAsserted(() ->
                assertThat(warnings(log)).anySatisfy(line -> assertThat(line).contains(parts)));
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void eachReasonIsLoggedOnceWithItsRemedy(Container container, CapturedOutput log) {
        app = App.with(Shouting.class).on(container).ownSecurity().start();
        long began = System.nanoTime();

        for (int attempt = 0; attempt < 20; attempt++) {
            assertThat(app.handshake("/ws/shouting?secret=hush", null)).isEqualTo(401);
            assertThat(app.handshake("/ws/shouting", "carol")).isEqualTo(403);
            assertThat(app.handshake("/ws/shouting", "carol", "Origin", "http://localhost:5173"))
                    .isEqualTo(403);
            assertThat(app.handshake("/ws/shooting", "carol")).isEqualTo(404);
        }
        app.http("GET", "/ws/shouting", "carol", "", "Sec-WebSocket-Key", "AAAAAAAAAAAAAAAAAAAAAA==");
        app.http("GET", "/nowhere", "carol", "");

        assertLogged(log, "/ws/shouting", "401", "Log in first", "WsService.ANYONE");
        assertLogged(log, "403", "[USER]", "carol", "ROLE_user", "case-sensitive");
        assertLogged(log, "403", "http://localhost:5173", "ws-cds.allowed-origins");
        assertLogged(log, "/ws/shooting", "404", "Serving");
        assertLogged(log, "Upgrade header is missing", "proxy");
        long intervals = 1 + Duration.ofNanos(System.nanoTime() - began).toSeconds() / 10;
        assertThat(warnings(log))
                .hasSizeLessThanOrEqualTo((int) (5 * intervals))
                .noneMatch(line -> line.contains("hush") || line.contains("nowhere"));
    }

    @Test
    void socketIosRefusalsAreLoggedTooWithTheClientsTextOnOneLine(CapturedOutput log) {
        app = App.with(Shouting.class).ownSecurity().start();

        app.handshake(SOCKET_IO, null);
        app.http("GET", "/socket.io/?EIO=4&transport=polling", "carol", "", "Origin", "http://localhost:5173");
        app.http("GET", "/socket.io/?EIO=3&transport=polling", "carol", "");
        Client io = app.connect(SOCKET_IO, "carol");
        io.nextText();
        io.sendText("40/ws/shouting,").nextText();
        io.sendText("40/ws/a\nforged line,").nextText();

        assertLogged(log, "/socket.io/", "401");
        assertLogged(log, "/socket.io/", "http://localhost:5173");
        assertLogged(log, "version 3 or newer");
        assertLogged(log, "/ws/shouting", "case-sensitive");
        assertLogged(log, "forged line", "namespace");
    }

    @Test
    void aRejectedTokenAndAnUnknownSubprotocolAreToldFromAMissingLogin(CapturedOutput log) {
        app = App.with(LoginTests.Lobby.class, Tokens.class).ownSecurity().start();
        String token = Tokens.token("erin", null, "user", Duration.ofHours(1));

        app.handshake("/ws/lobby", null, "Sec-WebSocket-Protocol", "bearer.forged");
        app.handshake("/ws/lobby?access_token=" + token, null);
        app.handshake("/ws/lobby", null, "Authorization", "Bearer " + token, "Sec-WebSocket-Protocol", "v1.chat");

        assertLogged(log, "has rejected the token");
        assertLogged(log, "ws-cds.security.query-token");
        assertLogged(log, "v1.chat", "a browser will close");
        assertThat(log).doesNotContain(token);
    }

    @WsService(requires = "USER")
    static class Shouting {}
}
