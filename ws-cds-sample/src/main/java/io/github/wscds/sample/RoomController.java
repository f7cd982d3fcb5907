package io.github.wscds.sample;

import io.github.wscds.WsFacade;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.security.Principal;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Posts to a room over plain HTTP. The event goes to the tenant of whoever makes the request. */
@RestController
class RoomController {

    record Post(@NotBlank @Size(max = ChatService.MAX_TEXT) String text) {}

    private final WsFacade ws;

    RoomController(WsFacade ws) {
        this.ws = ws;
    }

    @PostMapping(path = "/api/rooms/{room}", consumes = MediaType.APPLICATION_JSON_VALUE)
    @ResponseStatus(HttpStatus.ACCEPTED)
    void post(@PathVariable String room, @Valid @RequestBody Post post, Principal user) {
        ws.emit(new ChatService.Received(room, user.getName(), post.text()));
    }
}
