package io.github.wscds.test;

import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.Pcp;
import io.github.wscds.annotation.WsContext;
import io.github.wscds.annotation.WsContract;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import java.time.LocalDate;
import java.util.List;

/** A service that keeps its contract. */
@WsService(path = "desk", requires = "user")
@WsContract(
        transitions = {
            @WsContract.Transition(from = "open", on = "login", to = "checking"),
            @WsContract.Transition(from = "checking", on = "ready", to = "ready"),
            @WsContract.Transition(
                    from = "ready",
                    on = "order",
                    to = "ordered",
                    guard = "message.payload.kind == 'express'"),
            @WsContract.Transition(from = "ready", on = "order"),
            @WsContract.Transition(from = "ordered", on = "shipped", to = "ready"),
            @WsContract.Transition(on = "say")
        },
        preconditions = "query.desk == '1'",
        postconditions = "message.type != 'ready' or previous.type == 'login'")
class Desk {

    @WsEvent
    record Ready() {}

    @WsEvent
    record Shipped() {}

    @WsEvent
    @Pcp.Event
    record Said(@WsContext String room, String who) {}

    record Line(
            @Pattern(regexp = "[A-Z]{2}-\\d{3}") @NotNull String code,
            @Min(1) @Max(9) int count,
            LocalDate due) {}

    @WsEvent
    void wsConnect(WsSocket socket) {
        socket.emit("welcome", null);
    }

    @WsEvent
    void login(@NotBlank String password, WsSocket socket) {
        if (!password.equals("secret")) {
            throw new WsException(WsErrorCode.UNAUTHENTICATED, "Wrong password");
        }
        socket.emit(new Ready());
    }

    @WsEvent
    int order(@NotNull String kind, @NotEmpty List<@Valid Line> lines) {
        return lines.size();
    }

    @WsEvent
    String say(String room, WsSocket socket) {
        String who = socket.user().getName() + " " + socket.tenant() + " " + socket.identifier();
        socket.broadcast(new Said(room, who));
        return who;
    }
}
