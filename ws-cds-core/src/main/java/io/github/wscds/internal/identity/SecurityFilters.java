package io.github.wscds.internal.identity;

import jakarta.servlet.http.HttpServletRequest;
import java.util.stream.Stream;
import org.springframework.security.web.SecurityFilterChain;

/** Finds the filters that Spring Security would run for a request. */
final class SecurityFilters {

    private SecurityFilters() {}

    /** Returns those of one type in the first chain that matches, since no other chain sees the request. */
    static <T> Stream<T> find(Stream<SecurityFilterChain> chains, HttpServletRequest request, Class<T> type) {
        return chains.filter(chain -> chain.matches(request))
                .limit(1)
                .flatMap(chain -> chain.getFilters().stream())
                .filter(type::isInstance)
                .map(type::cast);
    }
}
