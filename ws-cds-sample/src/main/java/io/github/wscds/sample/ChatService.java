package io.github.wscds.sample;

import io.github.wscds.WsFacade;
import io.github.wscds.annotation.Pcp;
import io.github.wscds.annotation.WsBroadcast;
import io.github.wscds.annotation.WsContext;
import io.github.wscds.annotation.WsCurrentUser;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsPresence;
import io.github.wscds.annotation.WsRole;
import io.github.wscds.annotation.WsService;
import io.github.wscds.annotation.WsUser;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.security.Principal;
import org.springframework.security.access.prepost.PreAuthorize;

/** The chat, at {@code /ws/chat}. A client joins a room by entering the context of that name. It may speak JSON, PCP or CloudEvents. */
@WsService(path = "chat", requires = "user")
@WsPresence
class ChatService {

    static final int MAX_TEXT = 2000;

    /** Reaches everyone who is in the room. */
    @WsEvent
    @Pcp.Event
    record Received(
            @WsContext String room, String user, @Pcp.Body String text) {}

    /** Reaches all tabs of the addressee and of the sender. */
    @WsEvent
    @WsCurrentUser
    record Whispered(@WsUser String to, String user, String text) {}

    /** Reaches the administrators. */
    @WsEvent
    @WsRole("admin")
    record Noticed(String user, String text) {}

    private final WsFacade ws;

    ChatService(WsFacade ws) {
        this.ws = ws;
    }

    @WsEvent
    void message(@NotBlank String room, @Pcp.Body @NotBlank @Size(max = MAX_TEXT) String text, Principal user) {
        ws.emit(new Received(room, user.getName(), text));
    }

    @WsEvent
    @WsBroadcast("whispered")
    Whispered whisper(@NotBlank String to, @NotBlank @Size(max = MAX_TEXT) String text, Principal user) {
        return new Whispered(to, user.getName(), text);
    }

    @WsEvent
    @PreAuthorize("hasRole('admin')")
    void notice(@NotBlank @Size(max = MAX_TEXT) String text, Principal user) {
        ws.emit(new Noticed(user.getName(), text));
    }
}
