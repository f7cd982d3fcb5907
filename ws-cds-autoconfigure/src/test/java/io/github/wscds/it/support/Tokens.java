package io.github.wscds.it.support;

import java.time.Duration;
import java.time.Instant;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.oauth2.jwt.JwtClaimsSet;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtEncoderParameters;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusJwtEncoder;
import org.springframework.security.web.SecurityFilterChain;

/** Makes the application a resource server for JWTs that the test signs. */
public class Tokens {

    private static final SecretKey KEY = new SecretKeySpec(new byte[32], "HmacSHA256");

    public static String token(String user, String tenant, String scope, Duration lifetime) {
        JwtClaimsSet.Builder claims = JwtClaimsSet.builder()
                .subject(user)
                .claim("scope", scope)
                .expiresAt(Instant.now().plus(lifetime));
        if (tenant != null) {
            claims.claim("zid", tenant);
        }
        return NimbusJwtEncoder.withSecretKey(KEY)
                .build()
                .encode(JwtEncoderParameters.from(claims.build()))
                .getTokenValue();
    }

    public static String[] bearer(String user, String tenant, String scope) {
        return new String[] {"Authorization", "Bearer " + token(user, tenant, scope, Duration.ofHours(1))};
    }

    @Bean
    JwtDecoder decoder() {
        return NimbusJwtDecoder.withSecretKey(KEY).build();
    }

    @Bean
    public SecurityFilterChain resourceServer(HttpSecurity http) {
        return http.authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
                .oauth2ResourceServer(server -> server.jwt(Customizer.withDefaults()))
                .build();
    }
}
