package io.github.wscds.benchmarks;

import java.io.IOException;

/** How a server is spoken to. Every message has a {@code ~} before its number, which is all that a receiver looks for. */
enum Protocol {
    JSON,
    SOCKET_IO,
    STOMP;

    String target() {
        return this == SOCKET_IO ? "/socket.io/?EIO=4&transport=websocket" : "/ws/chat";
    }

    void greet(Line line) throws IOException {
        if (this == SOCKET_IO) {
            line.await("sid");
            line.send("40/ws/chat,");
            line.await("sid");
        } else if (this == STOMP) {
            line.send("CONNECT\naccept-version:1.2\n\n\0");
            line.await("CONNECTED");
        }
    }

    void subscribe(Line line, String destination) throws IOException {
        if (this == STOMP) {
            line.send("SUBSCRIBE\nid:0\ndestination:" + destination + "\n\n\0");
        }
    }

    /** Returns a message whose event has about 150 bytes in JSON. */
    String message(String event, int number, boolean call) {
        String data = "{\"text\":\"~" + (1_000_000_000 + number) + " " + "x".repeat(100) + "\"}";
        return switch (this) {
            case JSON -> "{\"event\":\"" + event + (call ? "\",\"id\":" + number : "\"") + ",\"data\":" + data + "}";
            case SOCKET_IO -> "42/ws/chat,[\"" + event + "\"," + data + "]";
            case STOMP -> "SEND\ndestination:/app/" + event + "\ncontent-type:application/json\n\n" + data + "\0";
        };
    }
}
