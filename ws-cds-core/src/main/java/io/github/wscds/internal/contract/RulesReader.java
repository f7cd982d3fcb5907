package io.github.wscds.internal.contract;

import io.github.wscds.annotation.WsContract;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.model.DeclarationException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and checks a {@link WsContract}. */
final class RulesReader {

    private static final String ANY = "*";

    private final WsContract declared;
    private final String place;

    RulesReader(WsContract declared, String place) {
        this.declared = declared;
        this.place = place;
    }

    Contract.Rules read(Map<String, MessageSchema> inbound, Map<String, MessageSchema> outbound) {
        Set<String> received = inbound.keySet();
        Set<String> sent = outbound.keySet();
        Set<String> states = new LinkedHashSet<>(List.of(declared.initial()));
        Stream.of(declared.transitions()).forEach(step -> states.addAll(List.of(step.from(), step.to())));
        states.removeAll(List.of(ANY, ""));
        List<Transition> transitions = new ArrayList<>();
        for (WsContract.Transition step : declared.transitions()) {
            boolean fromClient = received.contains(step.on()) || step.on().equals(EventNames.CONTEXT);
            if (!fromClient && !sent.contains(step.on())) {
                throw new DeclarationException(
                        place,
                        "has the unknown trigger '" + step.on() + "'",
                        "Use one of " + received + " or " + sent + ".");
            }
            Formula guard = step.guard().isEmpty() ? null : formula(step.guard());
            checkFields(guard, (fromClient ? inbound : outbound).get(step.on()));
            boolean anywhere = step.from().equals(ANY);
            for (String from : anywhere ? states : Set.of(step.from())) {
                transitions.add(new Transition(
                        from,
                        step.on(),
                        step.to().isEmpty() || step.to().equals(ANY) ? from : step.to(),
                        fromClient,
                        anywhere,
                        guard));
            }
        }
        checkReach(states, transitions, received);
        String all = Stream.of(
                        Stream.of(declared.postconditions()),
                        Stream.of(declared.invariants()),
                        Stream.of(declared.transitions()).map(WsContract.Transition::guard))
                .flatMap(Function.identity())
                .collect(Collectors.joining(" "));
        // Payloads stay in memory only if a formula can read them.
        int kept = Math.max(all.contains("history") ? declared.history() : 0, all.contains("previous") ? 1 : 0);
        return new Contract.Rules(
                declared.initial(),
                List.copyOf(transitions),
                formulas(declared.preconditions()),
                formulas(declared.postconditions()),
                formulas(declared.invariants()),
                kept);
    }

    /** SpEL orders null below any number, so a misspelt field could switch a guard off. */
    private void checkFields(@Nullable Formula guard, @Nullable MessageSchema schema) {
        Collection<String> known = schema == null ? List.of() : schema.fields();
        if (guard != null && !known.isEmpty() && !known.containsAll(guard.fields())) {
            throw new DeclarationException(
                    place,
                    "has the guard \"" + guard + "\", which reads a field that its trigger lacks",
                    "Use " + known + ".");
        }
    }

    private void checkReach(Set<String> states, List<Transition> transitions, Set<String> received) {
        Set<String> unreached = new TreeSet<>(states);
        Deque<String> open = new ArrayDeque<>(List.of(declared.initial()));
        for (String state = open.poll(); state != null; state = open.poll()) {
            if (unreached.remove(state)) {
                for (Transition transition : transitions) {
                    if (transition.from().equals(state)) {
                        open.add(transition.to());
                    }
                }
            }
        }
        if (!unreached.isEmpty()) {
            throw new DeclarationException(
                    place,
                    "cannot reach the states " + unreached + " from '" + declared.initial() + "'",
                    "Add a transition to each, or remove it.");
        }
        Set<String> free = new TreeSet<>(received);
        transitions.forEach(transition -> free.remove(transition.on()));
        if (!transitions.isEmpty() && !free.isEmpty()) {
            throw new DeclarationException(
                    place,
                    "does not say when clients may send " + free,
                    "Add a transition for each. @Transition(on = \"name\") allows one in any state.");
        }
    }

    private List<Formula> formulas(String[] sources) {
        return Stream.of(sources).map(this::formula).toList();
    }

    private Formula formula(String source) {
        try {
            return new Formula(source);
        } catch (IllegalArgumentException ex) {
            throw new DeclarationException(
                    place, "has the formula \"" + source + "\", but " + ex.getMessage(), "Correct the formula.");
        }
    }
}
