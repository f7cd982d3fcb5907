package io.github.wscds.test;

import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.contract.Contract;
import io.github.wscds.internal.contract.MessageSchema;
import io.github.wscds.internal.contract.Standing;
import io.github.wscds.internal.contract.Transition;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** Chooses the next move of a trial. */
final class Moves {

    private static final int DRAWS = 200;

    private final Contract contract;
    private final Map<String, List<JsonNode>> examples;
    private final Set<String> provokable;
    private final Random random;

    Moves(Contract contract, Map<String, List<JsonNode>> examples, Set<String> provokable, Random random) {
        this.contract = contract;
        this.examples = examples;
        this.provokable = provokable;
        this.random = random;
    }

    /** Returns the events that clients may send in some state. */
    Set<String> events() {
        Set<String> events = new TreeSet<>(contract.received().keySet());
        contract.rules().transitions().stream().filter(Transition::fromClient).forEach(step -> events.add(step.on()));
        return events;
    }

    Optional<Move> any(Trial trial) {
        List<Transition> leaving = contract.rules().leaving(trial.standing().state());
        return contract.rules().transitions().isEmpty()
                ? first(events(), event -> valid(trial, event, null))
                : first(leaving, step -> along(trial, step));
    }

    /** Returns a move on a shortest way to one of some transitions. */
    Optional<Move> towards(Trial trial, Set<Transition> goals) {
        List<Transition> leaving = contract.rules().leaving(trial.standing().state());
        Set<Transition> near = new HashSet<>(goals);
        do {
            Optional<Move> move = first(leaving.stream().filter(near::contains).toList(), step -> along(trial, step));
            if (move.isPresent()) {
                return move;
            }
        } while (near.addAll(contract.rules().transitions().stream()
                .filter(step -> !step.to().equals(step.from())
                        && near.stream().anyMatch(next -> next.from().equals(step.to())))
                .toList()));
        return any(trial);
    }

    private Optional<Move> along(Trial trial, Transition step) {
        return step.fromClient()
                ? valid(trial, step.on(), step)
                : Optional.of(Move.of(Move.Kind.PROVOKE, step.on())).filter(move -> provokable.contains(step.on()));
    }

    Optional<Move> valid(Trial trial, String event, @Nullable Transition wanted) {
        return draws(event)
                .filter(data -> {
                    Standing.Step step = trial.standing().received(event, data, false);
                    return step.violation() == null && (wanted == null || wanted.equals(step.taken()));
                })
                .findFirst()
                .map(data -> new Move(Move.Kind.SEND, event, data));
    }

    Optional<Move> invalid(Trial trial) {
        return first(contract.received().keySet(), event -> {
            MessageSchema schema = requireNonNull(contract.received().get(event));
            return trial.fits(Move.of(Move.Kind.OUT_OF_ORDER, event))
                            && !contract.rules().transitions().isEmpty()
                    ? Optional.empty()
                    : Stream.generate(new Samples(random, schema.json(), List.of())::drawBroken)
                            .limit(DRAWS)
                            .filter(data -> data.isObject() && schema.check(data) != null)
                            .findFirst()
                            .map(data -> new Move(Move.Kind.INVALID, event, data));
        });
    }

    Optional<Move> outOfOrder(Trial trial) {
        return first(events(), event -> draws(event)
                .filter(data -> !contract.received().containsKey(event)
                        || contract.received().get(event).check(data) == null)
                .findFirst()
                .map(data -> new Move(Move.Kind.OUT_OF_ORDER, event, data))
                .filter(trial::fits));
    }

    private Stream<JsonNode> draws(String event) {
        List<JsonNode> given = examples.get(event);
        MessageSchema schema = contract.received().get(event);
        if (given != null || schema == null) {
            return shuffled(
                    given != null
                            ? given
                            : List.<JsonNode>of(
                                    JsonNodeFactory.instance.objectNode().put("context", "a")))
                    .stream();
        }
        List<Object> hints = contract.rules().transitions().stream()
                .filter(step -> step.on().equals(event))
                .map(Transition::guard)
                .filter(Objects::nonNull)
                .flatMap(guard -> guard.literals().stream())
                .toList();
        return Stream.generate(new Samples(random, schema.json(), hints)::draw).limit(DRAWS);
    }

    private <T> Optional<Move> first(Collection<T> options, Function<T, Optional<Move>> attempt) {
        return shuffled(options).stream().map(attempt).flatMap(Optional::stream).findFirst();
    }

    private <T> List<T> shuffled(Collection<T> options) {
        List<T> copy = new ArrayList<>(options);
        Collections.shuffle(copy, random);
        return copy;
    }
}
