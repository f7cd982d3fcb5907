package io.github.wscds.internal.format;

import io.github.wscds.spi.WsMessage;
import org.springframework.util.Assert;

/** The names that the protocol keeps for itself: {@code ws} followed by a capital letter. */
public final class EventNames {

    public static final String CONNECT = "wsConnect";
    public static final String DISCONNECT = "wsDisconnect";
    public static final String CONTEXT = "wsContext";

    public static final String AUTH = "wsAuth";

    /** The event that moves a client's bookmark, and the field for an offset in formats that have no place for one. */
    public static final String OFFSET = "wsOffset";

    private EventNames() {}

    public static boolean isLifecycle(String name) {
        return name.equals(CONNECT) || name.equals(DISCONNECT) || name.equals(CONTEXT);
    }

    /** Tells whether a reserved name is one that clients send. */
    public static boolean isSentByClients(String name) {
        return name.equals(CONTEXT) || name.equals(AUTH) || name.equals(WsMessage.CANCEL);
    }

    /** Tells whether an application may use a name for an event of its own. */
    public static boolean isFree(String name) {
        return !isReserved(name) && !name.isBlank();
    }

    public static boolean isReserved(String name) {
        return name.length() > 2 && name.startsWith("ws") && Character.isUpperCase(name.charAt(2));
    }

    /** Checks a name that is given at run time. */
    public static String require(String name) {
        Assert.isTrue(isFree(name), () -> "'" + name + "' is blank or a reserved event name");
        return name;
    }
}
