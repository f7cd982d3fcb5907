package io.github.wscds.internal.dispatch.connection;

import io.github.wscds.internal.identity.Login;
import io.github.wscds.internal.transport.Closing;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The present login of a connection, and the timer that closes it when that login's token expires. */
final class Credentials {

    private final Connection connection;
    private volatile Login login;
    private @Nullable Future<?> expiry;

    Credentials(Connection connection, Login login) {
        this.connection = connection;
        this.login = login;
    }

    Login login() {
        return login;
    }

    synchronized void set(Login renewed) {
        login = renewed;
        stop();
        Instant expiresAt = renewed.expiresAt();
        if (expiresAt != null && connection.isOpen()) {
            long left = Duration.between(Instant.now(), expiresAt).toMillis();
            expiry = connection
                    .node()
                    .threads()
                    .timer()
                    .schedule(() -> connection.disconnect(Closing.EXPIRED), left, TimeUnit.MILLISECONDS);
        }
    }

    synchronized void stop() {
        if (expiry != null) {
            expiry.cancel(false);
        }
    }
}
