package io.github.wscds.internal.transport;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.Collections;
import java.util.Enumeration;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.ServletServerHttpRequest;

/** A request with other headers. */
public class RequestWithHeaders extends HttpServletRequestWrapper {

    private final HttpHeaders headers;

    RequestWithHeaders(HttpServletRequest request, HttpHeaders headers) {
        super(request);
        this.headers = headers;
    }

    public static HttpServletRequest of(HttpServletRequest request, String name, String value) {
        HttpHeaders headers = headersOf(request);
        headers.set(name, value);
        return new RequestWithHeaders(request, headers);
    }

    public static HttpHeaders headersOf(HttpServletRequest request) {
        return HttpHeaders.copyOf(new ServletServerHttpRequest(request).getHeaders());
    }

    @Override
    public @Nullable String getHeader(String name) {
        return headers.getFirst(name);
    }

    @Override
    public Enumeration<String> getHeaders(String name) {
        return Collections.enumeration(headers.getOrEmpty(name));
    }

    @Override
    public Enumeration<String> getHeaderNames() {
        return Collections.enumeration(headers.headerNames());
    }
}
