package io.github.wscds.it.support;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The JDK's WebSocket client, with a queue of what it received. */
public final class Client implements AutoCloseable, WebSocket.Listener {

    static final HttpClient HTTP = HttpClient.newBuilder()
            .sslContext(Certificate.CONTEXT)
            .version(HttpClient.Version.HTTP_1_1)
            .build();

    private final BlockingQueue<String> frames = new LinkedBlockingQueue<>();
    private final CompletableFuture<String> closed = new CompletableFuture<>();
    private final StringBuilder parts = new StringBuilder();
    private final AtomicInteger ids = new AtomicInteger();
    private final WebSocket socket;

    Client(URI uri, Map<String, String> headers) {
        WebSocket.Builder builder = HTTP.newWebSocketBuilder().connectTimeout(App.PATIENCE);
        headers.forEach((name, value) -> {
            if (name.equals("Sec-WebSocket-Protocol")) {
                String[] offered = value.split(", ");
                builder.subprotocols(offered[0], Arrays.copyOfRange(offered, 1, offered.length));
            } else {
                builder.header(name, value);
            }
        });
        socket = builder.buildAsync(uri, this).join();
    }

    public Client sendText(String frame) {
        socket.sendText(frame, true).join();
        return this;
    }

    public Client sendBytes(byte[] frame) {
        socket.sendBinary(ByteBuffer.wrap(frame), true).join();
        return this;
    }

    public Client send(String event, String data) {
        return sendText("{\"event\":\"" + event + "\",\"data\":" + json(data) + "}");
    }

    /** Sends a call, and returns its answer, which has to be the next frame. */
    public JsonNode call(String event, String data) {
        String id = "c" + ids.incrementAndGet();
        JsonNode answer = sendText("{\"event\":\"" + event + "\",\"id\":\"" + id + "\",\"data\":" + json(data) + "}")
                .next();
        assertThat(answer.path("id").asString()).as("the id of %s", answer).isEqualTo(id);
        return answer;
    }

    public JsonNode result(String event, String data) {
        return dataOf("wsResult", call(event, data));
    }

    public JsonNode error(String event, String data) {
        return dataOf("wsError", call(event, data));
    }

    public String errorCode(String event, String data) {
        return error(event, data).path("code").asString();
    }

    public Client enter(String context) {
        result("wsContext", "{'context':'" + context + "'}");
        return this;
    }

    public String nextText() {
        try {
            String frame = frames.poll(App.PATIENCE.toSeconds(), TimeUnit.SECONDS);
            assertThat(frame)
                    .as("the next frame (closed: %s)", closed.getNow("no"))
                    .isNotNull();
            return frame;
        } catch (InterruptedException ex) {
            throw new IllegalStateException(ex);
        }
    }

    public JsonNode next() {
        return JsonMapper.shared().readTree(nextText());
    }

    /** Returns the data of the next frame, which has to be this event. */
    public JsonNode next(String event) {
        return dataOf(event, next());
    }

    /** Returns the frames that come before a marker event, which shows that nothing else is on its way. */
    public List<JsonNode> until(String marker) {
        List<JsonNode> before = new ArrayList<>();
        for (JsonNode frame = next(); !frame.path("event").asString().equals(marker); frame = next()) {
            before.add(frame);
        }
        return before;
    }

    private static JsonNode dataOf(String event, JsonNode frame) {
        assertThat(frame.path("event").asString()).as("the event of %s", frame).isEqualTo(event);
        return frame.path("data");
    }

    /** Waits for the close, and returns its code and reason. */
    public String closing() {
        return closed.orTimeout(App.PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
    }

    public List<String> unread() {
        return List.copyOf(frames);
    }

    public String subprotocol() {
        return socket.getSubprotocol();
    }

    public void leave(int code, String reason) {
        socket.sendClose(code, reason).join();
    }

    @Override
    public void close() {
        socket.abort();
    }

    @Override
    public void onOpen(WebSocket opened) {
        opened.request(Long.MAX_VALUE);
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
        parts.append(part);
        if (last) {
            frames.add(parts.toString());
            parts.setLength(0);
        }
        return null;
    }

    /** A binary frame is queued as {@code 0x} and its bytes in hexadecimal. */
    @Override
    public CompletionStage<?> onBinary(WebSocket from, ByteBuffer part, boolean last) {
        byte[] bytes = new byte[part.remaining()];
        part.get(bytes);
        return onText(from, (parts.isEmpty() ? "0x" : "") + HexFormat.of().formatHex(bytes), last);
    }

    @Override
    public CompletionStage<?> onClose(WebSocket from, int code, String reason) {
        closed.complete((code + " " + reason).strip());
        return null;
    }

    @Override
    public void onError(WebSocket from, Throwable error) {
        closed.complete("1006");
    }
}
