package io.github.wscds.it;

import io.github.wscds.Operator;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsBroadcast;
import io.github.wscds.annotation.WsContext;
import io.github.wscds.annotation.WsCurrentUser;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsIdentifier;
import io.github.wscds.annotation.WsIgnore;
import io.github.wscds.annotation.WsOperator;
import io.github.wscds.annotation.WsRole;
import io.github.wscds.annotation.WsService;
import io.github.wscds.annotation.WsUser;
import java.util.Set;
import java.util.function.Consumer;

/** A service with an event for each kind of filter. */
@WsService
class Filtered {

    volatile Consumer<WsSocket> code;

    @WsEvent
    void run(WsSocket socket) {
        code.accept(socket);
    }

    @WsEvent
    @WsBroadcast("announced")
    @WsRole("admin")
    String announce(String text) {
        return text;
    }

    @WsEvent
    @WsUser("carol")
    record ForCarol() {}

    @WsEvent
    @WsRole("admin")
    record ForAdmins() {}

    @WsEvent
    @WsContext("red")
    @WsIdentifier("tab2")
    record ForRedOrTab2() {}

    @WsEvent
    @WsRole.Exclude("admin")
    @WsUser.Exclude("dave")
    record NotAdminsNorDave() {}

    @WsEvent
    @WsContext.Exclude("blue")
    @WsIdentifier.Exclude("tab1")
    record NotBlueNorTab1() {}

    @WsEvent
    @WsCurrentUser
    record Mine() {}

    @WsEvent
    @WsCurrentUser.Exclude
    record NotMine() {}

    @WsEvent
    record Flags(
            @WsCurrentUser boolean mine,
            @WsCurrentUser.Exclude Boolean notMine) {}

    @WsEvent
    record Including(
            @WsUser String user,
            @WsRole Set<String> roles,
            @WsContext Object context,
            @WsIdentifier String[] tabs) {}

    @WsEvent
    record Excluding(
            @WsUser.Exclude String user,
            @WsRole.Exclude String role,
            @WsContext.Exclude String context,
            @WsIdentifier.Exclude String tab) {}

    @WsEvent
    @WsRole("admin")
    @WsContext("red")
    @WsOperator(include = Operator.AND)
    record RedAdmins() {}

    @WsEvent
    @WsRole.Exclude("admin")
    @WsContext.Exclude("red")
    @WsOperator(exclude = Operator.AND)
    record NotRedAdmins() {}

    @WsEvent
    record Secret(@WsUser @WsIgnore String to, String text, Inner inner) {}

    record Inner(String open, @WsIgnore String closed) {}
}
