package io.github.wscds.test;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Shortens a failing sequence for as long as it shows the same fault. */
final class Shrinker {

    private final Supplier<Trial> trials;
    private final String fault;
    private List<Move> moves;
    private String frames;

    Shrinker(Supplier<Trial> trials, Trial failed, String fault) {
        this.trials = trials;
        this.fault = fault;
        this.moves = List.copyOf(failed.played());
        this.frames = failed.transcript().toString();
    }

    String report() {
        boolean shrunk;
        do {
            shrunk = smaller(moves).stream().anyMatch(this::adoptIfFailing);
        } while (shrunk);
        return fault + "\nThe shortest sequence (" + moves.size() + "):\n"
                + moves.stream().map(move -> "  " + move + "\n").collect(Collectors.joining()) + "The frames were:\n"
                + frames;
    }

    /** Leaves out any run of moves, the longest first, since a detour can only go as a whole. Then it shortens values. */
    private static List<List<Move>> smaller(List<Move> moves) {
        List<List<Move>> candidates = new ArrayList<>();
        for (int length = moves.size(); length > 0; length--) {
            for (int start = 0; start + length <= moves.size(); start++) {
                List<Move> rest = new ArrayList<>(moves);
                rest.subList(start, start + length).clear();
                candidates.add(rest);
            }
        }
        for (int i = 0; i < moves.size(); i++) {
            Move move = moves.get(i);
            for (Map.Entry<String, JsonNode> field : move.data().properties()) {
                JsonNode simple = field.getValue().isString()
                        ? StringNode.valueOf("a")
                        : field.getValue().isNumber() ? IntNode.valueOf(0) : field.getValue();
                if (move.kind() == Move.Kind.SEND && !simple.equals(field.getValue())) {
                    List<Move> changed = new ArrayList<>(moves);
                    changed.set(
                            i,
                            new Move(
                                    move.kind(),
                                    move.event(),
                                    ((ObjectNode) move.data()).deepCopy().set(field.getKey(), simple)));
                    candidates.add(changed);
                }
            }
        }
        return candidates;
    }

    private boolean adoptIfFailing(List<Move> candidate) {
        Trial trial = trials.get();
        try (trial) {
            trial.settle();
            for (Move move : candidate) {
                if (!trial.fits(move)) {
                    return false;
                }
                trial.play(move);
            }
            trial.finish();
            return false;
        } catch (Trial.Fault found) {
            if (!fault.equals(found.getMessage())) {
                return false;
            }
            moves = List.copyOf(trial.played());
            frames = trial.transcript().toString();
            return true;
        }
    }
}
