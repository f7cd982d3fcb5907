package io.github.wscds.benchmarks;

import io.github.wscds.internal.client.MessageParts;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.spi.WsMessage;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A client of the soak, which checks every event that it gets, over all its connections. */
final class Witness {

    static final LongAdder EVENTS = new LongAdder();
    static final LongAdder WHISPERS = new LongAdder();
    static final LongAdder ADMITTED_GAPS = new LongAdder();
    static final Queue<String> FAULTS = new ConcurrentLinkedQueue<>();

    /** How long the nodes may take to get over a kill of Redis, and a client may hear nothing. */
    private static final long GRACE = TimeUnit.SECONDS.toNanos(10);

    private static final HttpClient HTTP = HttpClient.newHttpClient();

    private final String service;
    private final String user;
    private final String room;
    private final String tab;
    private final LongSupplier redisBackAt;
    private @Nullable Reader current;
    private String offset = "";
    private long offsetAt;

    /** The position of the last event: tick n is at 2n, and its whisper right after. */
    private long last = -1;

    private boolean mayHaveMissed = true;

    Witness(String service, String user, String room, String tab, LongSupplier redisBackAt) {
        this.service = service;
        this.user = user;
        this.room = room;
        this.tab = tab;
        this.redisBackAt = redisBackAt;
    }

    synchronized long lastTick() {
        return Math.floorDiv(last, 2);
    }

    @Override
    public synchronized String toString() {
        return user + " at " + service + ", after " + last + (current == null ? "" : ", " + current.fate);
    }

    /** Drops its connection without a word, and opens another. That may fail, as the node may be down. */
    synchronized void reconnect(int port) {
        leave();
        Reader reader = new Reader();
        current = reader;
        // Without recovery, the manual's promises hold within one connection: the other node may be behind.
        if (service.equals("plain")) {
            mayHaveMissed = true;
            last = -1;
        }
        reader.socket = HTTP.newWebSocketBuilder()
                .buildAsync(
                        URI.create("ws://127.0.0.1:%d/ws/%s?user=%s&id=%s&context=%s&resume=%s"
                                .formatted(port, service, user, tab, room, offset.isEmpty() ? "none" : offset)),
                        reader);
        var unused = reader.socket.exceptionally(failure -> {
            reader.fate = failure.toString();
            return null;
        });
    }

    synchronized void leave() {
        if (current != null) {
            if (current.fate.equals("open") && isLongAgo(current.heardAt) && !redisFailedSince(System.nanoTime())) {
                FAULTS.add("A client is starved: " + this);
            }
            var unused = current.socket.thenAccept(WebSocket::abort);
        }
        current = null;
    }

    private synchronized void check(Reader from, JsonNode frame) {
        if (!from.equals(current)) {
            return;
        }
        from.heardAt = System.nanoTime();
        JsonNode data = frame.path("data");
        switch (frame.path("event").asString()) {
            case WsMessage.RESUMED -> checkResumed(data.path("recovered").asBoolean());
            case EventNames.OFFSET -> {}
            case "whispered" -> checkWhisper(JsonMapper.shared().treeToValue(data, SoakServer.Whisper.class));
            default -> checkTick(data);
        }
        if (frame.has("offset")) {
            offset = frame.path("offset").asString();
            offsetAt = from.heardAt;
        }
    }

    /** Only a kill of Redis, or an offset that is about to leave the history, excuses a loss. */
    private void checkResumed(boolean recovered) {
        mayHaveMissed |= !recovered;
        if (!recovered && !offset.isEmpty() && !isLongAgo(offsetAt) && !redisFailedSince(offsetAt)) {
            FAULTS.add("A client was not recovered: " + this);
        }
    }

    private static boolean isLongAgo(long time) {
        return System.nanoTime() - time > GRACE;
    }

    private boolean redisFailedSince(long time) {
        return time - redisBackAt.getAsLong() < GRACE;
    }

    private void checkWhisper(SoakServer.Whisper whisper) {
        WHISPERS.increment();
        // Without recovery, only a tick shows that a client has entered its room.
        boolean inRoom = service.equals("kept") || !mayHaveMissed;
        if (!user.startsWith(whisper.tenant()) || !isNamedBy(whisper) || (inRoom && room.equals(whisper.notIn()))) {
            FAULTS.add(user + " with " + tab + " in " + room + " got " + whisper);
        }
        advanceTo(2 * whisper.n() + 1);
    }

    private boolean isNamedBy(SoakServer.Whisper whisper) {
        return user.equals(whisper.user())
                || SoakServer.roleOf(user).equals(whisper.role())
                || tab.equals(whisper.tab());
    }

    private void checkTick(JsonNode data) {
        EVENTS.increment();
        if (!user.startsWith(data.path("tenant").asString("?"))
                || !room.equals(data.path("room").asString(""))) {
            FAULTS.add(user + " in " + room + " got " + data);
        }
        advanceTo(2 * data.path("n").asLong(-1));
        mayHaveMissed = false;
    }

    private void advanceTo(long position) {
        boolean gap = position > next();
        if (position <= last
                || (gap && !mayHaveMissed && !(service.equals("plain") && redisFailedSince(System.nanoTime())))) {
            FAULTS.add(user + " at " + service + " got " + position + " after " + last);
        }
        ADMITTED_GAPS.add(gap && service.equals("kept") && last >= 0 ? 1 : 0);
        last = position;
    }

    /** Returns the position of the next event that is meant for this client. */
    private long next() {
        SoakServer.Whisper whisper = SoakServer.Whisper.number(last / 2, "");
        boolean skipsWhisper = last % 2 == 0 && (!isNamedBy(whisper) || room.equals(whisper.notIn()));
        return last + (skipsWhisper ? 2 : 1);
    }

    private final class Reader extends MessageParts {
        private CompletableFuture<WebSocket> socket = new CompletableFuture<>();

        private volatile String fate = "connecting";
        private volatile long heardAt;

        @Override
        public @Nullable CompletionStage<?> onClose(WebSocket from, int code, String reason) {
            fate = "closed with " + code;
            return null;
        }

        @Override
        public void onError(WebSocket from, Throwable failure) {
            fate = failure.toString();
        }

        @Override
        public void onOpen(WebSocket from) {
            heardAt = System.nanoTime();
            fate = "open";
            super.onOpen(from);
        }

        @Override
        protected void received(Frame frame) {
            check(this, JsonMapper.shared().readTree(frame.bytes()));
        }
    }
}
