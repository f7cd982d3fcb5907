package io.github.wscds.test;

import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.contract.Contract;
import io.github.wscds.internal.contract.Transition;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The checks of one service. */
final class ServiceChecks {

    /** A guard or a handler may refuse many draws, so coverage gets more tries than any depth. */
    private static final int COVERAGE_TRIES = 100;

    private final Contract contract;
    private final Supplier<Trial> trials;
    private final Function<Random, Moves> choosers;
    private final WsContractRunner.Depth depth;
    private final long seed;
    private final Set<Transition> missing;
    private int sequences;
    private int messages;

    ServiceChecks(
            Contract contract,
            Supplier<Trial> trials,
            Function<Random, Moves> choosers,
            WsContractRunner.Depth depth,
            long seed) {
        this.contract = contract;
        this.trials = trials;
        this.choosers = choosers;
        this.depth = depth;
        this.seed = seed;
        this.missing = new LinkedHashSet<>(contract.rules().transitions());
    }

    /** Returns the checks by name. Each has random numbers of its own, so that it fails alike when it runs alone. */
    Map<String, Runnable> all() {
        Map<String, Consumer<Moves>> checks = new LinkedHashMap<>();
        checks.put("connects and closes", moves -> run(trial -> {}));
        checks.put("covers every event and transition", this::cover);
        checks.put(
                "keeps its contract in random sequences",
                moves -> repeat(n -> run(trial -> walk(trial, moves, depth.length))));
        checks.put("starts afresh after a reconnect", this::reconnect);
        checks.put("refuses invalid messages", this::refuseInvalid);
        if (!contract.rules().transitions().isEmpty()) {
            checks.put("refuses messages out of order", moves -> afterWalks(moves, moves::outOfOrder));
        }
        Map<String, Runnable> ready = new LinkedHashMap<>();
        checks.forEach((name, check) ->
                ready.put(name, () -> check.accept(choosers.apply(new Random(seed + name.hashCode())))));
        return ready;
    }

    String summary() {
        int transitions = contract.rules().transitions().size();
        return "%s: %d sequences, %d messages, %d of %d transitions"
                .formatted(contract.service().path(), sequences, messages, transitions - missing.size(), transitions);
    }

    private void cover(Moves moves) {
        for (String event : contract.rules().transitions().isEmpty() ? moves.events() : Set.<String>of()) {
            run(trial -> trial.play(moves.valid(trial, event, null)
                    .orElseThrow(() -> new AssertionError(
                            "No valid '" + event + "' was found. Give one with example(). Seed " + seed))));
        }
        for (int n = 0; n < COVERAGE_TRIES && !missing.isEmpty(); n++) {
            run(trial -> {
                for (int left = contract.rules().transitions().size() + depth.length;
                        left > 0 && trial.isOpen() && !missing.isEmpty();
                        left--) {
                    moves.towards(trial, missing).ifPresent(trial::play);
                    trial.taken().forEach(this::tick);
                }
            });
        }
        if (!missing.isEmpty()) {
            throw new AssertionError("These transitions were never taken: " + missing
                    + ". Help with example() or provoke(). Seed " + seed);
        }
    }

    private void reconnect(Moves moves) {
        for (String how : List.of("close", "drop", "error")) {
            run(trial -> {
                walk(trial, moves, depth.length);
                if (how.equals("error") && trial.isOpen()) {
                    trial.play(Move.of(Move.Kind.MALFORMED, "frame"));
                }
                trial.play(Move.of(Move.Kind.RECONNECT, how));
                if (!contract.rules().transitions().isEmpty() && how.equals("drop")) {
                    moves.outOfOrder(trial).ifPresent(trial::play);
                }
                walk(trial, moves, depth.length);
            });
        }
    }

    private void refuseInvalid(Moves moves) {
        run(trial -> trial.play(Move.of(Move.Kind.INVALID, "no such event")));
        run(trial -> trial.play(Move.of(Move.Kind.MALFORMED, "frame")));
        afterWalks(moves, moves::invalid);
    }

    /** A refusal may close the connection, so each wrong move gets a sequence of its own. */
    private void afterWalks(Moves moves, Function<Trial, Optional<Move>> wrong) {
        for (int length = 0; length < 4; length++) {
            int steps = length * length;
            repeat(n -> run(trial -> {
                walk(trial, moves, steps);
                wrong.apply(trial).filter(trial::fits).ifPresent(trial::play);
            }));
        }
    }

    private void repeat(IntConsumer sequence) {
        IntStream.range(0, depth.sequences).forEach(sequence);
    }

    private static void walk(Trial trial, Moves moves, int length) {
        for (int n = 0; n < length && trial.isOpen(); n++) {
            moves.any(trial).ifPresent(trial::play);
        }
    }

    private void run(Consumer<Trial> sequence) {
        Trial trial = trials.get();
        try (trial) {
            trial.settle();
            sequence.accept(trial);
            trial.finish();
        } catch (Trial.Fault fault) {
            throw new AssertionError(
                    contract.service().path() + ", seed " + seed + ": "
                            + new Shrinker(trials, trial, requireNonNull(fault.getMessage())).report(),
                    fault);
        } finally {
            sequences++;
            messages += trial.played().size();
            trial.taken().forEach(this::tick);
        }
    }

    /** A transition for any state counts once it is taken in one, since some states are left at once. */
    private void tick(Transition taken) {
        missing.removeIf(step -> step.equals(taken)
                || (step.anywhere()
                        && taken.anywhere()
                        && step.on().equals(taken.on())
                        && Objects.equals(step.guard(), taken.guard())));
    }
}
