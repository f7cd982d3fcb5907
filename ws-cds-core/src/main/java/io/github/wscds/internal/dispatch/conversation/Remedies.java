package io.github.wscds.internal.dispatch.conversation;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.beans.factory.support.ScopeNotActiveException;

/** Says what to do about the failures that come from expecting an HTTP request around a handler. */
final class Remedies {

    private Remedies() {}

    /** Returns a sentence to append to a log line, or empty text. */
    static String of(Throwable failure) {
        List<Throwable> causes = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(20)
                .toList();
        for (Throwable cause : causes) {
            if (cause.getClass().getName().equals("org.hibernate.LazyInitializationException")) {
                return ". A lazy association was read after its transaction. Fetch it with @EntityGraph or a fetch join, or return a"
                        + " record that a @Transactional method has filled.";
            }
            if (cause instanceof ScopeNotActiveException
                    || String.valueOf(cause.getMessage()).startsWith("No thread-bound request")) {
                return ". A socket has no HTTP request or session, and a request-scoped bean lives only on the handler's own thread."
                        + " Take @RequestHeader, @RequestAttribute or WsHandshake as a parameter, and keep a connection's state in a WsAttribute.";
            }
        }
        return "";
    }
}
