package io.github.wscds.test;

import io.github.wscds.spi.WsMessage;
import java.util.Locale;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** One step of a generated sequence. */
record Move(Kind kind, String event, JsonNode data) {

    static Move of(Kind kind, String event) {
        return new Move(kind, event, MissingNode.getInstance());
    }

    @Override
    public String toString() {
        return kind.name().toLowerCase(Locale.ROOT).replace('_', '-') + " "
                + Transcript.show(WsMessage.of(event, data));
    }

    enum Kind {
        /** A message that the contract allows. */
        SEND,
        /** A message that breaks its schema, or is unknown. */
        INVALID,
        /** A frame that is no JSON. */
        MALFORMED,
        /** A message that the state does not allow. */
        OUT_OF_ORDER,
        /** The test makes the server send an event. */
        PROVOKE,
        /** The client closes, or drops, and connects again. */
        RECONNECT
    }
}
