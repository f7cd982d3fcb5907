package io.github.wscds.starter;

import io.github.wscds.WsFacade;
import io.github.wscds.annotation.WsContext;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import jakarta.validation.constraints.NotBlank;

@WsService
class ChatService {

    @WsEvent
    record Received(@WsContext String room, String text) {}

    private final WsFacade ws;

    ChatService(WsFacade ws) {
        this.ws = ws;
    }

    @WsEvent
    void message(String room, @NotBlank String text) {
        ws.emit(new Received(room, text));
    }
}
