package io.github.wscds.test;

import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.contract.Contract;
import io.github.wscds.internal.contract.Standing;
import io.github.wscds.internal.contract.Transition;
import io.github.wscds.internal.dispatch.conversation.Enforcement;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.spi.WsMessage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Plays moves against a service, and follows its contract on the client's side, whatever the server enforces. */
final class Trial implements AutoCloseable {

    private final Contract contract;
    private final WsTestConnector connector;
    private final Map<String, Runnable> provocations;
    private final List<Move> played = new ArrayList<>();
    private final List<Transition> taken = new ArrayList<>();
    private WsTestClient client;
    private Standing standing;

    Trial(Contract contract, WsTestConnector connector, Map<String, Runnable> provocations) {
        this.contract = contract;
        this.connector = connector;
        this.provocations = provocations;
        Standing.Step start = connector.start(contract);
        if (start.violation() != null) {
            throw new AssertionError(
                    "The runner cannot connect, as " + start.violation() + ". Meet that with connectAs().");
        }
        this.standing = start.after();
        this.client = connector.connect();
    }

    Standing standing() {
        return standing;
    }

    List<Move> played() {
        return played;
    }

    List<Transition> taken() {
        return taken;
    }

    Transcript transcript() {
        return client.transcript();
    }

    boolean isOpen() {
        return transcript().closing() == null;
    }

    /** Tells whether a move is now what its kind says. */
    boolean fits(Move move) {
        boolean ordered = contract.rules().leaving(standing.state()).stream()
                .anyMatch(step -> step.on().equals(move.event()));
        return move.kind() == Move.Kind.RECONNECT
                || (isOpen()
                        && switch (move.kind()) {
                            case SEND ->
                                standing.received(move.event(), move.data(), false)
                                                .violation()
                                        == null;
                            case OUT_OF_ORDER -> !ordered;
                            case PROVOKE -> ordered;
                            default -> true;
                        });
    }

    void play(Move move) {
        played.add(move);
        switch (move.kind()) {
            case SEND -> send(move);
            case INVALID, OUT_OF_ORDER -> expectRefusal(client.ask(move.event(), move.data()), move);
            case MALFORMED -> {
                client.sendText("{\"event\":");
                expectRefusal(message -> message.event().equals(WsMessage.ERROR), move);
            }
            case PROVOKE -> {
                requireNonNull(provocations.get(move.event())).run();
                require(message -> message.event().equals(move.event()), "'" + move.event() + "' does not come", false);
            }
            case RECONNECT -> {
                if (move.event().equals("drop")) {
                    client.terminate();
                } else {
                    client.close();
                }
                standing = connector.start(contract).after();
                client = connector.connect();
            }
        }
        settle();
    }

    private void send(Move move) {
        Standing.Step step = standing.received(move.event(), move.data(), false);
        standing = step.after();
        WsMessage answer =
                require(client.ask(move.event(), move.data()), "'" + move.event() + "' gets no answer", false);
        if (answer != null && answer.event().equals(WsMessage.ERROR)) {
            standing = standing.undo(step);
        } else {
            check(answer == null ? null : standing.checkResult(move.event(), answer.data()));
            Optional.ofNullable(step.taken()).ifPresent(taken::add);
        }
    }

    private void expectRefusal(Predicate<WsMessage> isAnswer, Move move) {
        WsMessage answer = require(isAnswer, "'" + move.event() + "' gets no answer", true);
        if (answer != null && !answer.event().equals(WsMessage.ERROR)) {
            throw new Fault("'" + move.event() + "' is accepted "
                    + (move.kind() == Move.Kind.INVALID
                            ? "with invalid data"
                            : "out of order, in '" + standing.state() + "'"));
        }
    }

    /** Reads all that the server has sent, so that both sides see one order. In a state that only the server can leave, it has to. */
    void settle() {
        client.catchUp();
        drain();
        while (isOpen()) {
            String state = standing.state();
            List<Transition> own = contract.rules().leaving(state).stream()
                    .filter(step -> !step.anywhere())
                    .toList();
            List<String> due = own.stream()
                    .filter(step -> !step.to().equals(state))
                    .map(Transition::on)
                    .toList();
            if (due.isEmpty()
                    || own.stream().anyMatch(step -> step.fromClient() || provocations.containsKey(step.on()))) {
                break;
            }
            require(
                    message -> !standing.state().equals(state),
                    "there is no reply in '" + state + "', where one of " + due + " is due",
                    false);
        }
        Move.Kind last = played.isEmpty()
                ? Move.Kind.RECONNECT
                : played.get(played.size() - 1).kind();
        if (!isOpen()) {
            require(
                    message -> false,
                    "",
                    !Set.of(Move.Kind.SEND, Move.Kind.PROVOKE, Move.Kind.RECONNECT)
                            .contains(last));
            check(last == Move.Kind.RECONNECT ? "the server closes a new connection" : null);
        }
    }

    private void drain() {
        for (WsMessage message = next(Duration.ZERO); message != null; message = next(Duration.ZERO)) {
            failIfInternal(message);
        }
    }

    /** Checks the postconditions of the end. */
    void finish() {
        settle();
        check(standing.checkEnd());
    }

    /** Reads up to a message, or returns null if the server closes first. */
    private @Nullable WsMessage require(Predicate<WsMessage> wanted, String otherwise, boolean violating) {
        long deadline = System.nanoTime() + client.timeout().toNanos();
        for (WsMessage message = next(client.timeout());
                message != null && System.nanoTime() - deadline < 0;
                message = next(client.timeout())) {
            failIfInternal(message);
            if (wanted.test(message)) {
                return message;
            }
        }
        Closing closing = transcript().closing();
        if (closing == null) {
            throw new Fault(otherwise);
        }
        if (closing.code() == 1011 || (!violating && closing.reason().startsWith(Enforcement.REASON))) {
            throw new Fault("the server closes with " + closing.code() + " " + closing.reason());
        }
        return null;
    }

    private @Nullable WsMessage next(Duration timeout) {
        WsMessage message = transcript().take(any -> true, timeout);
        if (message != null && EventNames.isFree(message.event())) {
            Standing.Step step = standing.sent(message.event(), message.data());
            check(step.violation());
            standing = step.after();
            Optional.ofNullable(step.taken()).ifPresent(taken::add);
        }
        return message;
    }

    private static void failIfInternal(WsMessage message) {
        String code = message.event().equals(WsMessage.ERROR)
                ? message.data().path("code").asString()
                : "";
        if (code.equals("INTERNAL") || code.equals("DEADLINE_EXCEEDED")) {
            throw new Fault("a handler fails with " + code);
        }
    }

    private static void check(@Nullable String violation) {
        if (violation != null) {
            throw new Fault(violation);
        }
    }

    @Override
    public void close() {
        client.close();
    }

    /** The service has broken its contract. The same fault has the same message. */
    static final class Fault extends RuntimeException {

        private static final long serialVersionUID = 1L;

        Fault(String message) {
            super(message);
        }
    }
}
