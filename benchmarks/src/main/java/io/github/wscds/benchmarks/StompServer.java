package io.github.wscds.benchmarks;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.handler.annotation.SendTo;
import org.springframework.messaging.simp.annotation.SendToUser;
import org.springframework.messaging.simp.config.MessageBrokerRegistry;
import org.springframework.stereotype.Controller;
import org.springframework.web.socket.config.annotation.EnableWebSocketMessageBroker;
import org.springframework.web.socket.config.annotation.StompEndpointRegistry;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;
import org.springframework.web.socket.server.standard.StandardWebSocketUpgradeStrategy;
import org.springframework.web.socket.server.support.DefaultHandshakeHandler;

/** The same chat on Spring's simple broker, set to keep the order as ws-cds does. */
@EnableAutoConfiguration
@EnableWebSocketMessageBroker
@Controller
public class StompServer implements WebSocketMessageBrokerConfigurer {

    record Text(String text) {}

    public static void main(String[] arguments) {
        SpringApplication.run(StompServer.class, arguments);
    }

    @Override
    public void registerStompEndpoints(StompEndpointRegistry endpoints) {
        // Spring would choose Jetty's upgrade, as that is on the classpath too.
        endpoints
                .addEndpoint("/ws/chat")
                .setHandshakeHandler(new DefaultHandshakeHandler(new StandardWebSocketUpgradeStrategy()));
        endpoints.setPreserveReceiveOrder(true);
    }

    @Override
    public void configureMessageBroker(MessageBrokerRegistry broker) {
        broker.enableSimpleBroker("/topic", "/queue");
        broker.setApplicationDestinationPrefixes("/app").setPreservePublishOrder(true);
    }

    @MessageMapping("/message")
    @SendTo("/topic/chat")
    Text message(Text text) {
        return text;
    }

    @MessageMapping("/echo")
    @SendToUser(destinations = "/queue/echo", broadcast = false)
    Text echo(Text text) {
        return text;
    }
}
