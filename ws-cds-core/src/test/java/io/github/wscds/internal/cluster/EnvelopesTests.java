package io.github.wscds.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.internal.delivery.Address;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Selector;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.spi.WsMessage;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.node.MissingNode;

class EnvelopesTests {

    private static boolean isCommand(Command.Action action) {
        Selector everyone = new Selector(Selector.Filter.NONE, Selector.Filter.NONE, null);
        byte[] body = CommandJson.write(new Command(new Address("/ws/a", null), everyone, action, Map.of()));
        return Envelopes.isCommand(new Envelopes(UUID.randomUUID().toString()).seal(Long.MAX_VALUE, body));
    }

    @Test
    void onlyEnterExitAndDisconnectAreSparedInAFullBuffer() {
        assertThat(List.of(
                        new Command.Enter(Set.of("a")),
                        new Command.Exit(Set.of("a")),
                        new Command.Disconnect(Closing.SHUTDOWN)))
                .allMatch(EnvelopesTests::isCommand);
        assertThat(isCommand(new Command.Send(Message.of(WsMessage.of("exit", MissingNode.getInstance())))))
                .isFalse();
        assertThat(Envelopes.isCommand("{\"v\":1,\"node\":\"n\",\"seq\":1,\"joined\":[]}".getBytes(UTF_8)))
                .as("a presence report")
                .isFalse();
    }
}
