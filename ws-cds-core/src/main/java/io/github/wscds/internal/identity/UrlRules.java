package io.github.wscds.internal.identity;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.FilterInvocation;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.PathPatternRequestTransformer;
import org.springframework.security.web.access.WebInvocationPrivilegeEvaluator;
import org.springframework.security.web.access.intercept.AuthorizationFilter;

/** Asks the security filter chain's rules about a path for which there is no request, such as a Socket.IO namespace. */
public final class UrlRules {

    private final BeanFactory beans;
    private final String servletPath;

    public UrlRules(BeanFactory beans, String servletPath) {
        this.beans = beans;
        this.servletPath = servletPath;
    }

    /**
     * Tells whether a GET of a path would be allowed.
     *
     * @throws UnsupportedOperationException if a rule needs more of a request than its path and its address
     */
    boolean allow(String path, @Nullable Authentication user, String remoteAddress) {
        try {
            return beans.getBeanProvider(WebInvocationPrivilegeEvaluator.class).stream()
                    .allMatch(rules -> rules.isAllowed("", servletPath + path, "GET", user));
        } catch (UnsupportedOperationException needsMore) {
            return allow(request(path, remoteAddress), user);
        }
    }

    private boolean allow(HttpServletRequest request, @Nullable Authentication user) {
        Stream<SecurityFilterChain> chains =
                beans.getBeanProvider(SecurityFilterChain.class).orderedStream();
        return SecurityFilters.find(chains, request, AuthorizationFilter.class).allMatch(filter -> {
            AuthorizationResult result = filter.getAuthorizationManager().authorize(() -> user, request);
            return result == null || result.isGranted();
        });
    }

    /** Spring Security's own stand-in lacks what {@code dispatcherTypeMatchers} and {@code hasIpAddress} ask for. */
    private HttpServletRequest request(String path, String remoteAddress) {
        return new PathPatternRequestTransformer()
                .transform(
                        new HttpServletRequestWrapper(
                                new FilterInvocation("", servletPath + path, "GET").getHttpRequest()) {
                            @Override
                            public DispatcherType getDispatcherType() {
                                return DispatcherType.REQUEST;
                            }

                            @Override
                            public String getRemoteAddr() {
                                return remoteAddress;
                            }
                        });
    }
}
