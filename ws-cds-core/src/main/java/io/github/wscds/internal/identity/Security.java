package io.github.wscds.internal.identity;

import io.github.wscds.WsErrorCode;
import io.github.wscds.spi.WsArgumentResolver;
import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;

/** The engine's view of Spring Security. The default methods describe an application that does not have it. */
public interface Security {

    Security NONE = new Security() {};

    /** Tells whether logins and roles can be required. */
    default boolean isPresent() {
        return false;
    }

    /** Returns the user on whose behalf this thread runs. */
    default @Nullable Principal currentUser(@Nullable HttpServletRequest request) {
        return request == null ? null : request.getUserPrincipal();
    }

    /** Returns the login of a request that is being served on this thread. */
    default Login login(HttpServletRequest request) {
        return new Login(currentUser(request), Set.of(), null, null);
    }

    /**
     * Returns what checks a bearer token later on as it would have been checked in this request. It throws for a token
     * that is not valid.
     *
     * @return null if the request's filter chain takes no bearer tokens
     */
    default @Nullable Function<String, Login> tokenCheck(HttpServletRequest request) {
        return null;
    }

    /** Tells whether the filter chain's URL rules would let a login open a WebSocket at a path of the application. */
    default boolean permits(Login login, String path, String remoteAddress) {
        return true;
    }

    /** Tells whether a renewed login says anything else about its user than the one before. */
    default boolean differs(Login before, Login now) {
        return !before.roles().equals(now.roles());
    }

    /** Returns the user who is logged in to an HTTP session with these attributes, or null. */
    default @Nullable Principal userOfSession(Function<String, @Nullable Object> attributes) {
        return null;
    }

    /** Tells whether an administrator, or a cap on concurrent sessions, has ended an HTTP session. This may block. */
    default boolean isSessionExpired(String id) {
        return false;
    }

    /** Returns the ids of such sessions that only this node knows of. */
    default List<String> expiredSessions() {
        return List.of();
    }

    /** Exempts a request from the CSRF token. */
    default void skipCsrf(HttpServletRequest request) {}

    /** Puts a login into this thread's security context, and returns what restores the context. */
    default Runnable enter(Login login) {
        return () -> {};
    }

    /** Returns the code for an exception that means a refusal, or null for any other. */
    default @Nullable WsErrorCode classify(Throwable failure) {
        return null;
    }

    /** Returns the resolvers for the parameters that only Spring Security can supply. */
    default List<WsArgumentResolver> argumentResolvers(BeanFactory beans) {
        return List.of();
    }
}
