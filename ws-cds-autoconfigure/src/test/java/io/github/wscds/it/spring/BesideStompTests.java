package io.github.wscds.it.spring;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.socket.config.annotation.EnableWebSocketMessageBroker;
import org.springframework.web.socket.config.annotation.StompEndpointRegistry;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;

class BesideStompTests {

    @AutoClose
    private final App app =
            App.with(Chat.class, Stomp.class).set("ws-cds.console.enabled=true").start();

    @Test
    void aSockJsEndpointAtTheBasePathHidesNothingAndIsNotHidden() {
        assertThat(app.http("GET", "/ws/asyncapi.json", "carol", "").body()).contains("/ws/chat");
        assertThat(app.http("GET", "/ws/console.html", "carol", "").statusCode())
                .isEqualTo(200);
        assertThat(app.connect("/ws/chat", "carol").result("one", "{}").intValue())
                .isEqualTo(1);
        assertThat(app.http("GET", "/ws/info", "carol", "").body()).contains("\"websocket\":true");
        assertThat(app.http("GET", "/ws/console.css", "carol", "").body()).isEqualTo("the application's own");
    }

    @WsService
    @RestController
    static class Chat {
        @WsEvent
        int one() {
            return 1;
        }

        @GetMapping("/ws/console.css")
        String style() {
            return "the application's own";
        }
    }

    @EnableWebSocketMessageBroker
    static class Stomp implements WebSocketMessageBrokerConfigurer {
        @Override
        public void registerStompEndpoints(StompEndpointRegistry registry) {
            registry.addEndpoint("/ws").withSockJS();
        }
    }
}
