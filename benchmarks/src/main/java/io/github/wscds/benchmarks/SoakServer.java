package io.github.wscds.benchmarks;

import io.github.wscds.WsTenantResolver;
import io.github.wscds.annotation.WsBroadcast;
import io.github.wscds.annotation.WsContext;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsIdentifier;
import io.github.wscds.annotation.WsPresence;
import io.github.wscds.annotation.WsRecovery;
import io.github.wscds.annotation.WsService;
import io.github.wscds.annotation.WsUser;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;

/** A service with recovery and one without. The first letter of a user's name is the tenant. */
@EnableAutoConfiguration
public class SoakServer {

    public static void main(String[] arguments) {
        SpringApplication.run(
                new Class<?>[] {SoakServer.class, CdsServer.Logins.class, Kept.class, Plain.class}, arguments);
    }

    @Bean
    WsTenantResolver tenants() {
        return (user, headers) -> user == null ? null : user.getName().substring(0, 1);
    }

    record Tick(String tenant, @WsContext String room, long n, String padding) {}

    /** For one user and for one tab of any user, unless they are in a room. */
    record Whisper(
            String tenant,
            @WsUser String user,
            @WsIdentifier String tab,
            @WsContext.Exclude String notIn) {}

    @WsService
    static class Plain {

        @WsEvent
        @WsBroadcast("tick")
        Tick publish(Tick tick) {
            return tick;
        }

        @WsEvent
        @WsBroadcast("whispered")
        Whisper whisper(Whisper whisper) {
            return whisper;
        }
    }

    @WsService
    @WsRecovery
    @WsPresence
    static class Kept extends Plain {}
}
