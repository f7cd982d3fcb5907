package io.github.wscds.autoconfigure;

import java.net.URI;
import java.time.Duration;
import java.util.Map;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.Assert;

/**
 * The {@code ws-cds.clients.*} properties.
 *
 * @param clients Named Java clients, each with a url, and optionally a format, socket-io, headers and call-timeout.
 */
@ConfigurationProperties("ws-cds")
record ClientProperties(@DefaultValue Map<String, Client> clients) {

    record Client(
            URI url,
            @DefaultValue("json") String format,
            @DefaultValue("false") boolean socketIo,
            @DefaultValue Map<String, String> headers,
            @DefaultValue("30s") Duration callTimeout) {

        Client {
            Assert.notNull(url, "Each of ws-cds.clients needs a url");
        }
    }
}
