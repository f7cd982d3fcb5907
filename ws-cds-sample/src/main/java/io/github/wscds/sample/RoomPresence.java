package io.github.wscds.sample;

import static java.util.Objects.requireNonNull;

import io.github.wscds.WsFacade;
import io.github.wscds.WsPresenceEvent;
import io.github.wscds.annotation.WsContext;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsIgnore;
import jakarta.validation.constraints.NotBlank;
import java.util.Set;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Tells a room's watchers who is in it. A page watches {@code general} by entering the context {@code who:general}. */
@Component
class RoomPresence {

    private static final String WATCHERS = "who:";

    @WsEvent(path = "chat")
    record Present(@WsContext @WsIgnore String watchers, String room, Set<String> users) {}

    private final WsFacade ws;

    RoomPresence(WsFacade ws) {
        this.ws = ws;
    }

    @WsEvent(path = "chat")
    Set<String> who(@NotBlank String room) {
        return ws.online("chat", room);
    }

    /** Every node hears of each change, so each tells its own clients. */
    @EventListener
    void changed(WsPresenceEvent change) {
        String room = change.context();
        if (room != null && !room.startsWith(WATCHERS)) {
            WsFacade here = ws.forTenant(requireNonNull(change.tenant())).local();
            here.emit(new Present(WATCHERS + room, room, here.online("chat", room)));
        }
    }
}
