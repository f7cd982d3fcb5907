package io.github.wscds.internal.dispatch.conversation;

import io.github.wscds.internal.support.Causes;
import java.util.stream.Stream;
import org.springframework.beans.factory.support.ScopeNotActiveException;
import tools.jackson.databind.exc.InvalidDefinitionException;

/** Says what to do about the failures that are common in code which was written for a controller. */
final class Remedies {

    private Remedies() {}

    /** Returns a sentence to append to a log line, or empty text. */
    static String of(Throwable failure) {
        for (Throwable cause : Causes.of(failure)) {
            if (cause.getClass().getName().equals("org.hibernate.LazyInitializationException")) {
                return ". A lazy association was read after its transaction. Fetch it with @EntityGraph or a fetch join, or copy it"
                        + " within a @Transactional method, as with List.copyOf().";
            }
            if (cause instanceof InvalidDefinitionException) {
                return ". Jackson cannot handle this type. Use a record, or supply such a parameter with a WsArgumentResolver.";
            }
            if (cause.getClass().getSimpleName().equals("PropertyReferenceException")) {
                return ". If the client has chosen this property to sort by, check its Sort against the properties that you allow.";
            }
            if (cause instanceof ScopeNotActiveException
                    || Stream.of("No thread-bound request", "No current ServletRequestAttributes")
                            .anyMatch(String.valueOf(cause.getMessage())::startsWith)) {
                return ". A socket has no HTTP request or session, and a request-scoped bean lives only on the handler's own thread."
                        + " Take @RequestHeader, @RequestAttribute or WsHandshake as a parameter, and keep a connection's state in a WsAttribute.";
            }
        }
        return "";
    }
}
