package io.github.wscds.internal.dispatch.conversation;

import io.github.wscds.internal.dispatch.connection.Connection;
import io.github.wscds.internal.dispatch.service.Service;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.identity.Login;
import io.github.wscds.spi.WsMessage;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/** Gives a connection the login of a new token, and takes it out of the contexts that this login may not be in. */
final class Renewal {

    private final Calls calls;
    private final Service service;
    private final Collaborators shared;
    private final Consumer<WsMessage> handler;

    /** The handler is told of an exit as if the client had asked for it. */
    Renewal(Calls calls, Service service, Collaborators shared, Consumer<WsMessage> handler) {
        this.calls = calls;
        this.service = service;
        this.shared = shared;
        this.handler = handler;
    }

    void renew(Call call) {
        Connection connection = calls.connection();
        Login before = connection.login();
        connection.setLogin(shared.gate()
                .renew(
                        service.path(),
                        connection.peer(),
                        service.model().requires(),
                        call.data().path("token").stringValue("")));
        review(call, before, exit -> calls.succeed(call, exit, MissingNode.getInstance()));
    }

    /** A renewal overtakes the inbox, so a guard may have agreed under the old login after the others were asked again. */
    void reviewIfRenewedSince(Call call, Login login) {
        if (!calls.connection().login().equals(login)) {
            review(call, login, exit -> {});
        }
    }

    private void review(Call call, Login before, Consumer<JsonNode> answer) {
        Set<String> left = new TreeSet<>();
        // A routine refresh asks nobody, since a guard may agree only once, as to an invitation.
        if (shared.callers().security().differs(before, calls.connection().login())) {
            calls.runHere(() -> {
                Runnable endScopes = service.fallback().beginScopes(call);
                try {
                    left.addAll(shared.contexts().review(calls.socket(), service.guards()));
                } finally {
                    endScopes.run();
                }
            });
        }
        if (left.isEmpty()) {
            answer.accept(NullNode.getInstance());
            return;
        }
        ObjectNode exit = JsonNodeFactory.instance.objectNode();
        left.forEach(exit.putArray("contexts")::add);
        exit.put("exit", true);
        answer.accept(exit);
        calls.connection().sender().sendOwn(Message.of(WsMessage.of(EventNames.CONTEXT, exit)));
        calls.connection().handleLater(() -> {
            // A message that was waiting may have entered one of them again, with the guards' consent.
            ObjectNode still = exit.objectNode().put("exit", true);
            left.removeAll(calls.socket().contexts());
            left.forEach(still.putArray("contexts")::add);
            if (!left.isEmpty() && calls.connection().isOpen()) {
                handler.accept(WsMessage.of(EventNames.CONTEXT, still));
            }
        });
    }
}
