package io.github.wscds.internal.dispatch.conversation;

import io.github.wscds.WsHandshake;
import io.github.wscds.internal.contract.ContractFactory;
import io.github.wscds.internal.contract.Redaction;
import io.github.wscds.internal.contract.Standing;
import io.github.wscds.internal.dispatch.connection.Connection;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.support.Tally;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.spi.WsMessage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.log.LogFormatUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** Holds one connection to its service's contract. Each check returns whether the message may go on. */
public final class Enforcement {

    /** How the reason of a close for a violation begins. */
    public static final String REASON = "Contract: ";

    private final Connection connection;
    private final boolean closes;
    private final Tally violations;
    private final Standing.Step start;
    private Standing standing;

    Enforcement(Connection connection, ContractFactory.Terms terms) {
        WsHandshake handshake = connection.peer().handshake();
        this.connection = connection;
        this.violations = terms.violations();
        this.closes = terms.mode() == ContractFactory.Mode.ERROR;
        this.start = Standing.start(
                terms.contract().get(), handshake.headers(), handshake.query().toSingleValueMap());
        this.standing = start.after();
    }

    boolean admits() {
        return passes(start.violation(), MissingNode.getInstance());
    }

    boolean allows(Call call) {
        if (!EventNames.isFree(call.event()) && !call.event().equals(EventNames.CONTEXT)) {
            return true;
        }
        Standing.Step step = take(
                from -> from.received(call.event(), call.data(), call.message().isUntyped()));
        call.setUndo(() -> take(from -> new Standing.Step(from.undo(step), null, null)));
        // Data that is no object has no field names, by which a secret could be known.
        return passes(step.violation(), call.data().isObject() ? call.data() : MissingNode.getInstance());
    }

    boolean allows(Message message) {
        WsMessage content = message.content();
        return !EventNames.isFree(content.event())
                || passes(
                        take(from -> from.sent(content.event(), content.data())).violation(), content.data());
    }

    boolean allowsResult(String event, JsonNode result) {
        return passes(start.after().checkResult(event, result), result);
    }

    void ended() {
        passes(take(from -> new Standing.Step(from, null, from.checkEnd())).violation(), MissingNode.getInstance());
    }

    private synchronized Standing.Step take(Function<Standing, Standing.Step> move) {
        Standing.Step step = move.apply(standing);
        standing = step.after();
        return step;
    }

    private boolean passes(@Nullable String violation, JsonNode data) {
        if (violation == null) {
            return true;
        }
        violations.add(
                1,
                () -> connection + " violates its contract: "
                        + LogFormatUtils.formatValue(violation + " " + Redaction.of(data), 1000, true));
        if (closes) {
            connection.dismiss(Closing.of(1008, REASON + violation));
        }
        return !closes;
    }
}
