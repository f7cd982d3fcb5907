package io.github.wscds.benchmarks;

import io.github.wscds.WsTenantResolver;
import io.github.wscds.annotation.WsBroadcast;
import io.github.wscds.annotation.WsContext;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsIdentifier;
import io.github.wscds.annotation.WsPresence;
import io.github.wscds.annotation.WsRecovery;
import io.github.wscds.annotation.WsRole;
import io.github.wscds.annotation.WsService;
import io.github.wscds.annotation.WsUser;
import jakarta.servlet.Filter;
import java.util.SplittableRandom;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.authentication.preauth.PreAuthenticatedAuthenticationToken;

/** A service with recovery and one without. The first letter of a user's name is the tenant. */
@EnableAutoConfiguration
public class SoakServer {

    private static final int ROLES = 7;

    public static void main(String[] arguments) {
        SpringApplication.run(new Class<?>[] {SoakServer.class, Kept.class, Plain.class}, arguments);
    }

    static String roleOf(String user) {
        return "role" + Math.floorMod(user.hashCode(), ROLES);
    }

    /** A client names its user as {@code ?user=}. */
    @Bean
    SecurityFilterChain logins(HttpSecurity http) {
        Filter login = (request, response, chain) -> {
            String user = request.getParameter("user");
            if (user != null) {
                SecurityContextHolder.getContext()
                        .setAuthentication(new PreAuthenticatedAuthenticationToken(
                                user, null, AuthorityUtils.createAuthorityList(roleOf(user))));
            }
            chain.doFilter(request, response);
        };
        return http.addFilterBefore(login, AnonymousAuthenticationFilter.class)
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .build();
    }

    @Bean
    WsTenantResolver tenants() {
        return (user, headers) -> user == null ? null : user.getName().substring(0, 1);
    }

    record Tick(String tenant, @WsContext String room, long n, String padding) {}

    /** For one user, one role and one tab of any user, unless they are in a room. */
    record Whisper(
            String tenant,
            long n,
            @WsUser String user,
            @WsRole String role,
            @WsIdentifier String tab,
            @WsContext.Exclude String notIn) {

        /** Returns what follows a tick, so that a client can tell what it should get. Half of the users are of the other tenant. */
        static Whisper number(long n, String tenant) {
            SplittableRandom random = new SplittableRandom(n);
            return new Whisper(
                    tenant,
                    n,
                    "ab".charAt(random.nextInt(2)) + "-" + random.nextInt(80),
                    "role" + random.nextInt(ROLES),
                    "tab" + random.nextInt(5),
                    "room" + random.nextInt(2));
        }
    }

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
