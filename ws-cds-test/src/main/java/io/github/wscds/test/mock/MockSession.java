package io.github.wscds.test.mock;

import static java.util.Objects.requireNonNullElse;

import com.google.re2j.Pattern;
import io.github.wscds.PcpFrame;
import io.github.wscds.WsException;
import io.github.wscds.spi.WsMessage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.java_websocket.WebSocket;
import org.java_websocket.WebSocketImpl;
import org.java_websocket.exceptions.WebsocketNotConnectedException;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Plays a route's script to one client. */
final class MockSession {

    private static final String PCP_ID = "wsId";
    private static final JsonMapper JSON = JsonMapper.shared();

    private final WebSocket socket;
    private final Script.Route route;
    private final ScheduledExecutorService timer;
    private final boolean pcp;
    private final List<Future<?>> pushes = new CopyOnWriteArrayList<>();

    MockSession(WebSocket socket, Script.Route route, ScheduledExecutorService timer) {
        this.socket = socket;
        this.route = route;
        this.timer = timer;
        this.pcp = socket.getProtocol().getProvidedProtocol().equals(PcpFrame.SUBPROTOCOL);
    }

    void start() {
        play(route.onConnect(), Incoming.NONE);
        for (Script.Push push : route.pushes()) {
            long period = Script.millis(push.every());
            pushes.add(timer.scheduleAtFixedRate(
                    () -> play(push.then(), Incoming.NONE), period, period, TimeUnit.MILLISECONDS));
        }
    }

    void stop() {
        pushes.forEach(push -> push.cancel(false));
    }

    void received(String text) {
        Incoming frame = Incoming.of(text, pcp);
        route.replies().stream().filter(frame::meets).findFirst().ifPresent(reply -> play(reply.then(), frame));
    }

    private void play(List<Script.Action> actions, Incoming cause) {
        long delay = Script.millis(route.latency());
        for (Script.Action action : actions) {
            delay += Script.millis(action.after());
            var unused = timer.schedule(() -> perform(action, cause), delay, TimeUnit.MILLISECONDS);
        }
    }

    private void perform(Script.Action action, Incoming cause) {
        if (action.close() != null) {
            socket.close(action.close(), requireNonNullElse(action.reason(), ""));
        } else if (Boolean.TRUE.equals(action.terminate())) {
            terminate();
        } else if (action.send() != null) {
            send(action.send().replace("${body}", cause.body()), requireNonNullElse(action.fields(), Map.of()));
        } else if (action.event() != null) {
            emit(action.event(), JSON.valueToTree(action.data()), MissingNode.getInstance());
        } else if (action.result() != null) {
            emit(WsMessage.RESULT, JSON.valueToTree(action.result()), cause.id());
        }
    }

    private void emit(String event, JsonNode data, JsonNode id) {
        if (pcp) {
            Map<String, String> fields = new LinkedHashMap<>(Map.of("pcp-event", event));
            data.forEachEntry((name, value) -> fields.put(name, text(value)));
            if (!id.isMissingNode()) {
                fields.put(PCP_ID, id.asString());
            }
            send(data.isObject() || data.isNull() ? "" : text(data), fields);
        } else {
            ObjectNode frame = JSON.createObjectNode().put("event", event);
            send(
                    (id.isMissingNode() ? frame : frame.set("id", id))
                            .set("data", data)
                            .toString(),
                    Map.of());
        }
    }

    private static String text(JsonNode value) {
        return value.isString() ? value.stringValue() : value.toString();
    }

    void send(String body, Map<String, String> fields) {
        Map<String, String> all = new LinkedHashMap<>(PcpFrame.text("").fields());
        all.putAll(fields);
        try {
            socket.send(pcp ? new PcpFrame(all, body).toString() : body);
        } catch (WebsocketNotConnectedException gone) {
            stop();
        }
    }

    void terminate() {
        // What was sent before is still on its way to the selector's thread.
        if (socket.isOpen() && !((WebSocketImpl) socket).outQueue.isEmpty()) {
            var unused = timer.schedule(this::terminate, 1, TimeUnit.MILLISECONDS);
        } else {
            socket.closeConnection(1006, "");
        }
    }

    private record Incoming(String body, String event, String action, JsonNode id) {

        static final Incoming NONE = new Incoming("", "", "", MissingNode.getInstance());

        /** A frame that is neither PCP nor JSON is plain text. */
        static Incoming of(String text, boolean pcp) {
            try {
                if (pcp) {
                    PcpFrame frame = PcpFrame.parse(text);
                    String id = frame.fields().get(PCP_ID);
                    return new Incoming(
                            frame.body(),
                            frame.fields().getOrDefault("action", frame.action()),
                            frame.action(),
                            id == null ? MissingNode.getInstance() : StringNode.valueOf(id));
                }
                JsonNode frame = JSON.readTree(text);
                return new Incoming(text, frame.path("event").asString(""), "", frame.path("id"));
            } catch (WsException | JacksonException plain) {
                return new Incoming(text, "", "", MissingNode.getInstance());
            }
        }

        boolean meets(Script.Reply reply) {
            return requireNonNullElse(reply.event(), event).equals(event)
                    && requireNonNullElse(reply.action(), action).equals(action)
                    && (reply.matches() == null
                            || Pattern.compile(reply.matches(), Pattern.DOTALL).matches(body));
        }
    }
}
