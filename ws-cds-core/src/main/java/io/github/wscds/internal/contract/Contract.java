package io.github.wscds.internal.contract;

import io.github.wscds.annotation.WsContract;
import io.github.wscds.internal.model.ServiceModel;
import java.util.List;
import java.util.Map;

/**
 * The protocol of a service. One without {@link WsContract} has the schemas alone.
 *
 * @param received the data of the events that clients send
 * @param results the answers of those that have one of a known type
 * @param sent the data of the events that the server declares
 */
public record Contract(
        ServiceModel service,
        Map<String, MessageSchema> received,
        Map<String, MessageSchema> results,
        Map<String, MessageSchema> sent,
        Rules rules) {

    /**
     * What {@link WsContract} declares.
     *
     * @param kept how many messages the formulas can see
     */
    public record Rules(
            String initial,
            List<Transition> transitions,
            List<Formula> preconditions,
            List<Formula> postconditions,
            List<Formula> invariants,
            int kept) {

        static final Rules NONE = new Rules("open", List.of(), List.of(), List.of(), List.of(), 0);

        /** Without any, nothing reads a payload. */
        boolean hasFormulas() {
            return !postconditions.isEmpty()
                    || !invariants.isEmpty()
                    || transitions.stream().anyMatch(transition -> transition.guard() != null);
        }

        public List<Transition> leaving(String state) {
            return transitions.stream()
                    .filter(transition -> transition.from().equals(state))
                    .toList();
        }
    }
}
