package io.github.wscds.it;

import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Certificate;
import io.github.wscds.it.support.Container;
import io.github.wscds.it.support.NodeTest;
import jakarta.servlet.Filter;
import java.security.Principal;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.RequestAttribute;

/** Chromium against Jetty with TLS and HTTP/2, under Spring Boot's default security. */
@Tag("interop")
class Http2InteropTests {

    @Test
    void aBrowserOpensSocketsByExtendedConnect() throws Exception {
        try (App app = App.with(Hub.class, Probe.class)
                .on(Container.JETTY)
                .ownSecurity()
                .set(Certificate.bundle("keystore"))
                .set("server.ssl.bundle=loopback", "server.http2.enabled=true")
                .start()) {
            NodeTest.run("http2.test.js", Map.of("PORT", app.port()));
        }
    }

    @WsService
    static class Probe {
        @WsEvent
        String protocol(@RequestAttribute String protocol, Principal user) {
            return protocol + " " + user.getName();
        }

        @Bean
        static Filter noteProtocol() {
            return (request, response, chain) -> {
                request.setAttribute("protocol", request.getProtocol());
                chain.doFilter(request, response);
            };
        }
    }
}
