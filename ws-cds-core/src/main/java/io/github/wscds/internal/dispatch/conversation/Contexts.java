package io.github.wscds.internal.dispatch.conversation;

import io.github.wscds.Audience;
import io.github.wscds.WsContextGuard;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.WsSocket;
import io.github.wscds.internal.dispatch.connection.Connection;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.Limits;
import io.github.wscds.internal.model.FilterValues;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Changes the contexts of a connection, within the limits, for its client or for the application. */
public final class Contexts {

    private static final Log logger = LogFactory.getLog(Contexts.class);

    private final FilterValues values;
    private final Limits.Names limits;

    public Contexts(FilterValues values, Limits.Names limits) {
        this.values = values;
        this.limits = limits;
    }

    /**
     * Carries out a client's {@code wsContext}, wholly or not at all.
     *
     * @return the data for the {@code wsContext} handler, in which every field is present
     */
    JsonNode request(DefaultSocket socket, List<WsContextGuard> guards, JsonNode data) {
        Connection connection = socket.connection();
        if (!(data instanceof ObjectNode request)) {
            throw new WsException(
                    WsErrorCode.INVALID_ARGUMENT, "'data' must be an object with context, contexts or reset");
        }
        boolean exit = flag(request, "exit");
        boolean reset = flag(request, "reset");
        Set<String> named =
                new LinkedHashSet<>(values.texts(List.of(request.path("context"), request.path("contexts"))));
        named.remove("");
        if (!exit) {
            checkLimits(connection, named);
            named.forEach(context -> guard(socket, guards, context));
            add(connection, named, reset);
            if (!guards.isEmpty()) {
                socket.grant(named, limits.contexts());
            }
        } else if (reset) {
            reset(connection);
        } else {
            connection.member().remove(Audience.Layer.CONTEXT, named);
        }
        List<String> single = request.path("context").isArray() ? List.of() : values.texts(request.path("context"));
        request.put("context", single.isEmpty() ? null : single.get(0))
                .put("exit", exit)
                .put("reset", reset);
        named.forEach(request.putArray("contexts")::add);
        return request;
    }

    /** Asks the guards again about all that they have granted, and returns the contexts that the connection has left for it. */
    Set<String> review(DefaultSocket socket, List<WsContextGuard> guards) {
        Set<String> refused = new TreeSet<>();
        for (String context : socket.granted()) {
            try {
                guard(socket, guards, context);
            } catch (RuntimeException refusal) {
                if (!(refusal instanceof WsException)) {
                    logger.warn(
                            socket + " leaves a context, because its guard has thrown when it was asked again",
                            refusal);
                }
                socket.connection().member().remove(Audience.Layer.CONTEXT, Set.of(context));
                refused.add(context);
            }
        }
        return refused;
    }

    void enter(Connection connection, Object context) {
        Set<String> named = Set.copyOf(values.texts(context));
        if (named.contains("")) {
            throw new WsException(WsErrorCode.INVALID_ARGUMENT, "A context must not be empty");
        }
        checkLimits(connection, named);
        add(connection, named, false);
    }

    void exit(Connection connection, Object context) {
        connection.member().remove(Audience.Layer.CONTEXT, Set.copyOf(values.texts(context)));
    }

    void reset(Connection connection) {
        add(connection, Set.of(), true);
    }

    /** Text is accepted, since formats such as PCP have nothing else. */
    private static boolean flag(ObjectNode request, String name) {
        JsonNode flag = request.path(name);
        String text = flag.isMissingNode() || flag.isNull() ? "false" : flag.asString("");
        if (!text.equals("true") && !text.equals("false")) {
            throw new WsException(WsErrorCode.INVALID_ARGUMENT, "'" + name + "' must be true or false");
        }
        return text.equals("true");
    }

    /** Runs before the guards, which may be costly, so that one message cannot ask them without end. */
    private void checkLimits(Connection connection, Set<String> contexts) {
        if (contexts.size() > limits.contexts()) {
            throw tooMany(connection);
        }
        if (contexts.stream().anyMatch(context -> context.length() > limits.length())) {
            connection.exceeded(Limit.NAME_LENGTH, "it does not enter the context");
            throw new WsException(
                    WsErrorCode.INVALID_ARGUMENT, "A context is longer than " + limits.length() + " characters");
        }
    }

    private static void guard(WsSocket socket, List<WsContextGuard> guards, String context) {
        for (WsContextGuard guard : guards) {
            if (!guard.mayEnter(socket, context)) {
                throw new WsException(WsErrorCode.PERMISSION_DENIED, "This context may not be entered")
                        .detail("context", context);
            }
        }
    }

    private void add(Connection connection, Set<String> contexts, boolean reset) {
        if (!connection.member().add(Audience.Layer.CONTEXT, contexts, reset, limits.contexts())) {
            throw tooMany(connection);
        }
    }

    private WsException tooMany(Connection connection) {
        connection.exceeded(Limit.CONTEXTS, "it does not enter the contexts");
        return new WsException(
                WsErrorCode.RESOURCE_EXHAUSTED, "A connection can be in at most " + limits.contexts() + " contexts");
    }
}
