package io.github.wscds.test;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.internal.identity.PresetTenant;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.core.userdetails.UsernameNotFoundException;
import org.springframework.security.web.authentication.preauth.PreAuthenticatedAuthenticationToken;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;
import org.springframework.util.ClassUtils;
import org.springframework.web.filter.OncePerRequestFilter;

/** Logs a test's users in without their passwords. A handshake names its user by a random ticket, which works once. */
final class Logins extends OncePerRequestFilter implements Ordered {

    static final String HEADER = "X-Ws-Test-Ticket";

    private static final boolean SECURITY =
            ClassUtils.isPresent("org.springframework.security.web.SecurityFilterChain", Logins.class.getClassLoader());

    private final ApplicationContext context;
    private final Map<String, Principal> tickets = new ConcurrentHashMap<>();

    Logins(ApplicationContext context) {
        this.context = context;
    }

    Principal user(String name, @Nullable List<String> roles, @Nullable String tenant) {
        return SECURITY ? Secured.user(name, roles, tenant, context) : new Plain(name, tenant);
    }

    String ticket(Principal user) {
        String ticket = UUID.randomUUID().toString();
        tickets.put(ticket, user);
        return ticket;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        Principal user = tickets.remove(requireNonNullElse(request.getHeader(HEADER), ""));
        if (user != null && SECURITY) {
            Secured.attach(user, request);
        }
        chain.doFilter(
                user == null
                        ? request
                        : new HttpServletRequestWrapper(request) {
                            @Override
                            public Principal getUserPrincipal() {
                                return user;
                            }
                        },
                response);
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE + 101;
    }

    private record Plain(String name, @Nullable String presetTenant) implements Principal, PresetTenant {

        @Override
        public String getName() {
            return name;
        }
    }

    private static final class Secured extends PreAuthenticatedAuthenticationToken implements PresetTenant {

        private static final long serialVersionUID = 1L;

        private final @Nullable String tenant;

        Secured(Object principal, Collection<? extends GrantedAuthority> authorities, @Nullable String tenant) {
            super(principal, null, authorities);
            this.tenant = tenant;
        }

        static Principal user(
                String name, @Nullable List<String> roles, @Nullable String tenant, ApplicationContext context) {
            UserDetailsService users =
                    context.getBeanProvider(UserDetailsService.class).getIfUnique();
            try {
                if (roles == null && users != null) {
                    UserDetails known = users.loadUserByUsername(name);
                    return new Secured(known, known.getAuthorities(), tenant);
                }
            } catch (UsernameNotFoundException unknown) {
                return new Secured(name, List.of(), tenant);
            }
            return new Secured(
                    name,
                    requireNonNullElse(roles, List.<String>of()).stream()
                            .map(role -> new SimpleGrantedAuthority("ROLE_" + role))
                            .toList(),
                    tenant);
        }

        static void attach(Principal user, HttpServletRequest request) {
            request.setAttribute(
                    RequestAttributeSecurityContextRepository.DEFAULT_REQUEST_ATTR_NAME,
                    new SecurityContextImpl((Authentication) user));
        }

        @Override
        public @Nullable String presetTenant() {
            return tenant;
        }
    }
}
