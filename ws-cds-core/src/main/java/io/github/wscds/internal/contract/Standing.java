package io.github.wscds.internal.contract;

import io.github.wscds.internal.format.EventNames;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.NullNode;

/** How far one connection has come in its contract. Each message gives a new instance. */
public final class Standing {

    private final Contract contract;
    private final Map<String, Object> handshake;
    private final String state;
    private final List<Map<String, Object>> history;
    private final int moves;

    private Standing(
            Contract contract,
            Map<String, Object> handshake,
            String state,
            List<Map<String, Object>> history,
            int moves) {
        this.contract = contract;
        this.handshake = handshake;
        this.state = state;
        this.history = history;
        this.moves = moves;
    }

    /** Begins, and checks the preconditions. */
    public static Step start(Contract contract, HttpHeaders headers, Map<String, String> query) {
        Map<String, String> lowerCase = new HashMap<>();
        headers.forEach((name, values) -> lowerCase.put(name.toLowerCase(Locale.ROOT), String.join(", ", values)));
        Standing first = new Standing(
                contract,
                Map.of("headers", lowerCase, "query", query),
                contract.rules().initial(),
                List.of(),
                0);
        return new Step(
                first,
                null,
                first.broken(
                        "the precondition",
                        contract.rules().preconditions(),
                        message(EventNames.CONNECT, true, NullNode.getInstance()),
                        first.state));
    }

    public String state() {
        return state;
    }

    /** Takes an event from the client. */
    public Step received(String event, JsonNode data, boolean untyped) {
        MessageSchema schema = contract.received().get(event);
        return next(event, true, schema == null ? data : schema.asBound(data, untyped), schema);
    }

    /** Takes an event from the server. */
    public Step sent(String event, JsonNode data) {
        return next(event, false, data, contract.sent().get(event));
    }

    /** Returns what is wrong with a handler's answer, or null. */
    public @Nullable String checkResult(String event, JsonNode result) {
        MessageSchema schema = contract.results().get(event);
        String problem = schema == null || result.isNull() || result.isMissingNode() ? null : schema.check(result);
        return problem == null ? null : "the result of '" + event + "': " + problem;
    }

    /** Returns the postcondition that does not hold at the end, or null. */
    public @Nullable String checkEnd() {
        return broken(
                "the postcondition",
                contract.rules().postconditions(),
                message(EventNames.DISCONNECT, false, NullNode.getInstance()),
                state);
    }

    /** Takes back a step whose handler has failed, unless another has been taken since. */
    public Standing undo(Step step) {
        return step.taken() != null && moves == step.after().moves
                ? new Standing(contract, handshake, step.taken().from(), history, moves + 1)
                : this;
    }

    private Step next(String event, boolean fromClient, JsonNode data, @Nullable MessageSchema schema) {
        Contract.Rules rules = contract.rules();
        Map<String, Object> message = message(event, fromClient, rules.hasFormulas() ? data : NullNode.getInstance());
        Predicate<Transition> triggered =
                transition -> transition.on().equals(event) && transition.fromClient() == fromClient;
        List<Transition> candidates =
                rules.leaving(state).stream().filter(triggered).toList();
        Transition taken = candidates.stream()
                .filter(transition ->
                        transition.guard() == null || transition.guard().holds(root(message, state)))
                .findFirst()
                .orElse(null);
        String reached = taken == null ? state : taken.to();
        String problem = schema == null ? null : schema.check(data);
        if (candidates.isEmpty() && rules.transitions().stream().anyMatch(triggered)) {
            problem = "in '" + state + "' only "
                    + rules.leaving(state).stream()
                            .map(Transition::on)
                            .distinct()
                            .toList() + " may come, not '" + event + "'";
        } else if (problem != null) {
            problem = "'" + event + "': " + problem;
        } else if (taken == null && !candidates.isEmpty()) {
            problem = "'" + event + "' fails the guard " + candidates.get(0).guard();
        } else {
            problem = broken("the invariant", rules.invariants(), message, reached);
            problem = problem != null || fromClient
                    ? problem
                    : broken("the postcondition", rules.postconditions(), message, reached);
        }
        return new Step(
                new Standing(contract, handshake, reached, with(message), reached.equals(state) ? moves : moves + 1),
                taken,
                problem);
    }

    private @Nullable String broken(String kind, List<Formula> formulas, Map<String, Object> message, String at) {
        return formulas.stream()
                .filter(formula -> !formula.holds(root(message, at)))
                .findFirst()
                .map(formula -> kind + " fails: " + formula)
                .orElse(null);
    }

    private Map<String, Object> root(Map<String, Object> message, String at) {
        Map<String, Object> root = new HashMap<>(handshake);
        root.putAll(Map.of(
                "message",
                message,
                "previous",
                history.isEmpty() ? Map.of() : history.get(history.size() - 1),
                "state",
                at,
                "history",
                with(message)));
        return root;
    }

    private List<Map<String, Object>> with(Map<String, Object> message) {
        return Stream.concat(history.stream(), Stream.of(message))
                .skip(Math.max(0, history.size() + 1 - contract.rules().kept()))
                .toList();
    }

    private static Map<String, Object> message(String event, boolean fromClient, JsonNode data) {
        Object payload = data.isNull() || data.isMissingNode()
                ? Map.of()
                : JsonMapper.shared().treeToValue(data, Object.class);
        return Map.of("type", event, "direction", fromClient ? "in" : "out", "payload", payload);
    }

    /**
     * The outcome of a message.
     *
     * @param violation what it breaks, in words that quote no value, or null
     */
    public record Step(
            Standing after,
            @Nullable Transition taken,
            @Nullable String violation) {}
}
