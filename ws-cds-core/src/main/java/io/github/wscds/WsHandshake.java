package io.github.wscds;

import java.util.Locale;
import org.springframework.http.HttpHeaders;
import org.springframework.util.MultiValueMap;

/**
 * The HTTP request that opened a connection. All of it but the remote address is the client's own word.
 *
 * <p>ws-cds implements this interface, and may add methods to it. Mock it, but do not implement it.
 */
public interface WsHandshake {

    /** Returns the request headers, read-only. */
    HttpHeaders headers();

    /** Returns the decoded query parameters, read-only. */
    MultiValueMap<String, String> query();

    /** Returns the address of the client, or of the last proxy unless forwarded headers are evaluated. */
    String remoteAddress();

    /** Returns the locale that Spring MVC resolved for the request. */
    Locale locale();
}
