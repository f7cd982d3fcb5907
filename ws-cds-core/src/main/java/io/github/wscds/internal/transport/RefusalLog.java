package io.github.wscds.internal.transport;

import io.github.wscds.internal.support.Tally;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.log.LogFormatUtils;
import org.springframework.web.server.ResponseStatusException;

/** Logs why handshakes are refused, since a browser shows its page none of that. A limit logs its own refusals. */
public final class RefusalLog {

    private static final Log logger = LogFactory.getLog(RefusalLog.class);
    private static final String REACHED = RefusalLog.class.getName() + ".reached";

    /** One for each reason, so that a flood of one kind does not hide another. */
    private final Map<String, Tally> tallies = new ConcurrentHashMap<>();

    public void add(String path, ResponseStatusException failure) {
        if (failure instanceof Refusal refusal) {
            tallies.computeIfAbsent(String.valueOf(refusal.getReason()), reason -> new Tally(logger))
                    .add(
                            1,
                            () -> "A handshake at " + quote(path) + " was refused with "
                                    + refusal.getStatusCode().value() + ": " + refusal.getReason() + ". "
                                    + refusal.remedy());
        }
    }

    /** Logs the refusal of a request, without its query, which may hold a token. */
    public void add(HttpServletRequest request, ResponseStatusException failure) {
        markReached(request);
        add(request.getRequestURI(), failure);
    }

    /** Logs that a handshake succeeds without any of the subprotocols that it offers, for which a browser fails it. */
    public void addUnknownSubprotocols(HttpServletRequest request, List<String> offered) {
        tallies.computeIfAbsent("subprotocol", reason -> new Tally(logger))
                .add(
                        1,
                        () -> "A handshake at " + quote(request.getRequestURI())
                                + " offers only the unknown subprotocols " + quote(offered)
                                + ", so a browser will close the socket. Offer none, or that of one of the service's formats.");
    }

    /** Notes that a request has reached ws-cds, so that no filter is blamed for its answer. */
    public static void markReached(HttpServletRequest request) {
        request.setAttribute(REACHED, true);
    }

    static boolean hasReached(HttpServletRequest request) {
        return request.getAttribute(REACHED) != null;
    }

    /** Returns a client's text in a form that is safe in a log line. */
    public static String quote(@Nullable Object text) {
        return LogFormatUtils.formatValue(String.valueOf(text), 200, true);
    }
}
