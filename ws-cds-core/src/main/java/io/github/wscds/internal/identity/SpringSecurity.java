package io.github.wscds.internal.identity;

import static java.util.Objects.requireNonNull;

import io.github.wscds.WsErrorCode;
import io.github.wscds.spi.WsArgumentResolver;
import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.util.StringUtils;

/** Reads logins from Spring Security, and puts them back for handlers. */
public final class SpringSecurity implements Security {

    private static final String BEARER = "Bearer ";

    private final SecurityContextHolderStrategy contexts;
    private final RoleHierarchy hierarchy;
    private final @Nullable Tokens tokens;
    private final List<String> rolePrefixes;
    private final SessionRegistries registries;
    private final UrlRules urlRules;
    private final AuthenticationTrustResolver trust = new AuthenticationTrustResolverImpl();

    public SpringSecurity(
            SecurityContextHolderStrategy contexts,
            RoleHierarchy hierarchy,
            List<String> extraPrefixes,
            @Nullable Tokens tokens,
            SessionRegistries registries,
            UrlRules urlRules) {
        this.urlRules = urlRules;
        this.tokens = tokens;
        this.registries = registries;
        this.contexts = contexts;
        this.hierarchy = hierarchy;
        this.rolePrefixes =
                Stream.concat(Stream.of("", "ROLE_"), extraPrefixes.stream()).toList();
    }

    @Override
    public boolean isPresent() {
        return true;
    }

    @Override
    public @Nullable Authentication currentUser(@Nullable HttpServletRequest request) {
        Authentication authentication = contexts.getContext().getAuthentication();
        return trust.isAuthenticated(authentication) ? authentication : null;
    }

    @Override
    public Login login(HttpServletRequest request) {
        Authentication user = currentUser(request);
        if (user == null) {
            return new Login(null, Set.of(), contexts.getContext().getAuthentication(), null);
        }
        String header = request.getHeader(HttpHeaders.AUTHORIZATION);
        return login(
                user,
                StringUtils.startsWithIgnoreCase(header, BEARER)
                        ? requireNonNull(header).substring(BEARER.length())
                        : "");
    }

    @Override
    public @Nullable Function<String, Login> tokenCheck(HttpServletRequest request) {
        Function<String, Authentication> check = tokens == null ? null : tokens.checkFor(request);
        return check == null ? null : token -> login(check.apply(token), token);
    }

    @Override
    public boolean permits(Login login, String path, String remoteAddress) {
        return urlRules.allow(path, (Authentication) login.authentication(), remoteAddress);
    }

    private Login login(Authentication user, String token) {
        Set<String> roles = new HashSet<>();
        for (GrantedAuthority granted : hierarchy.getReachableGrantedAuthorities(user.getAuthorities())) {
            String authority = granted.getAuthority();
            for (String prefix : rolePrefixes) {
                if (authority != null && authority.startsWith(prefix)) {
                    roles.add(authority.substring(prefix.length()));
                }
            }
        }
        return new Login(user, Set.copyOf(roles), user, tokens == null ? null : tokens.expiry(user, token));
    }

    @Override
    public @Nullable Principal userOfSession(Function<String, @Nullable Object> attributes) {
        Authentication user = attributes.apply(HttpSessionSecurityContextRepository.SPRING_SECURITY_CONTEXT_KEY)
                        instanceof SecurityContext context
                ? context.getAuthentication()
                : null;
        return trust.isAuthenticated(user) ? user : null;
    }

    @Override
    public boolean differs(Login before, Login now) {
        return !before.roles().equals(now.roles())
                || (tokens != null
                        && before.user() instanceof Authentication old
                        && now.user() instanceof Authentication renewed
                        && !tokens.lastingClaims(old).equals(tokens.lastingClaims(renewed)));
    }

    @Override
    public boolean isSessionExpired(String id) {
        return registries.isExpired(id);
    }

    @Override
    public List<String> expiredSessions() {
        return registries.expiredInMemory();
    }

    @Override
    public void skipCsrf(HttpServletRequest request) {
        CsrfFilter.skipRequest(request);
    }

    @Override
    public Runnable enter(Login login) {
        SecurityContext previous = contexts.getContext();
        // A new context each time, so that a handler that changes it affects no other call.
        SecurityContext context = contexts.createEmptyContext();
        context.setAuthentication((Authentication) login.authentication());
        contexts.setContext(context);
        return () -> {
            if (previous.getAuthentication() == null) {
                contexts.clearContext();
            } else {
                contexts.setContext(previous);
            }
        };
    }

    @Override
    public @Nullable WsErrorCode classify(Throwable failure) {
        if (failure instanceof AccessDeniedException) {
            return WsErrorCode.PERMISSION_DENIED;
        }
        return failure instanceof AuthenticationException ? WsErrorCode.UNAUTHENTICATED : null;
    }

    @Override
    public List<WsArgumentResolver> argumentResolvers(BeanFactory beans) {
        return SecurityParameters.resolvers(contexts, beans);
    }

    /** What needs the resource server's classes, which an application may not have. */
    public interface Tokens {

        @Nullable Function<String, Authentication> checkFor(HttpServletRequest request);

        /** Returns the claims of a login's token, without those that differ in every token. */
        Map<String, Object> lastingClaims(Authentication authentication);

        /** Returns when a login ends, given the bearer token that it came from, which may be empty. */
        @Nullable Instant expiry(Authentication authentication, String token);
    }
}
