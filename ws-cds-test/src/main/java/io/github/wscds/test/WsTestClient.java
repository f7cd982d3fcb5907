package io.github.wscds.test;

import io.github.wscds.WsException;
import io.github.wscds.internal.client.ClientCodec;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.format.WsKitFormat;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.spi.WsMessage;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/**
 * A test's connection. An expectation takes the first message that fits and leaves the others for later ones. If it
 * fails, its {@link AssertionError} lists what was sent and received.
 */
public final class WsTestClient implements AutoCloseable {

    private final WsTester tester;
    private final Wire wire;
    private final ClientCodec codec;
    private final Transcript transcript;
    private final Duration timeout;
    private final AtomicInteger ids = new AtomicInteger();

    WsTestClient(WsTester tester, Wire wire, ClientCodec codec, Transcript transcript, Duration timeout) {
        this.tester = tester;
        this.wire = wire;
        this.codec = codec;
        this.transcript = transcript;
        this.timeout = timeout;
    }

    /** Sends an event. The data is a record, a map, or anything else that the application's mapper writes. */
    public WsTestClient send(String event, @Nullable Object data) {
        write(event, data, null);
        return this;
    }

    /** Sends a frame as it is. */
    public WsTestClient sendText(String frame) {
        transcript.note("-> " + frame.length() + " characters of text");
        wire.send(Frame.text(frame));
        return this;
    }

    /** Enters a context, and waits until it is in it. */
    public WsTestClient enter(String context) {
        call(EventNames.CONTEXT, Map.of("context", context), Void.class);
        return this;
    }

    /** Calls a handler, and returns its result. */
    public <T> T call(String event, @Nullable Object data, Class<T> resultType) {
        return codec.binder(resultType).apply(answer(event, data, WsMessage.RESULT));
    }

    /** Calls a handler that has to fail, and returns the error. */
    public WsException expectError(String event, @Nullable Object data) {
        return codec.error(answer(event, data, WsMessage.ERROR));
    }

    /** Waits for an event, and returns its data. */
    public <T> T expect(String event, Class<T> type) {
        return codec.binder(type).apply(require(named(event), "the event '" + event + "'"));
    }

    /**
     * Expects that an event has not come. It first waits until the server has handled what the test's clients have
     * sent, so it needs no pause. It cannot know of work on other threads or nodes.
     */
    public WsTestClient expectNone(String event) {
        tester.clients().forEach(WsTestClient::catchUp);
        catchUp();
        if (transcript.take(named(event), Duration.ZERO) != null) {
            throw failure("no event '" + event + "'");
        }
        return this;
    }

    /** Waits for the server to close with a code, and returns the reason. */
    public String expectClose(int code) {
        transcript.take(message -> false, timeout);
        Closing closing = transcript.closing();
        if (closing == null || closing.code() != code) {
            throw failure("a close with " + code);
        }
        return closing.reason();
    }

    /** Ends the connection without a close frame, as a broken network does. */
    public void terminate() {
        tester.clients().remove(this);
        wire.terminate();
        transcript.closed(Closing.BROKEN);
    }

    @Override
    public void close() {
        tester.clients().remove(this);
        wire.close();
    }

    /** Sends a call, and returns what recognizes its final answer. */
    Predicate<WsMessage> ask(String event, @Nullable Object data) {
        String id = "t" + ids.incrementAndGet();
        write(event, data, StringNode.valueOf(id));
        return message -> message.id() != null
                && id.equals(message.id().asString())
                && !message.event().equals(WsMessage.PROGRESS);
    }

    Transcript transcript() {
        return transcript;
    }

    Duration timeout() {
        return timeout;
    }

    private void write(String event, @Nullable Object data, @Nullable JsonNode id) {
        Message message = codec.message(event, data, Map.of(), id);
        transcript.note("-> " + Transcript.show(message.content()));
        wire.send(codec.encode(message));
    }

    private WsMessage answer(String event, @Nullable Object data, String kind) {
        WsMessage answer = require(ask(event, data), "an answer to '" + event + "'");
        if (!answer.event().equals(kind)) {
            throw failure(kind + " for '" + event + "'");
        }
        return answer;
    }

    /** An unknown event is refused in its turn. Where that would close the connection, a heartbeat has to do. */
    void catchUp() {
        boolean strict = tester.context().getEnvironment().getProperty("ws-cds.close-on-error", Boolean.class, false);
        wire.send(codec.encode(
                codec.message(strict ? WsKitFormat.HEARTBEAT : "wsCatchUp", null, Map.of(), Transcript.CATCH_UP)));
        Predicate<WsMessage> answer = message -> Transcript.CATCH_UP.equals(message.id());
        if (transcript.take(answer.or(named(WsKitFormat.HEARTBEAT)), timeout) == null && transcript.closing() == null) {
            throw failure("the server to catch up");
        }
    }

    private WsMessage require(Predicate<WsMessage> wanted, String description) {
        WsMessage message = transcript.take(wanted, timeout);
        if (message == null) {
            throw failure(description);
        }
        return message;
    }

    private Predicate<WsMessage> named(String event) {
        return message -> codec.is(event, message);
    }

    private AssertionError failure(String expected) {
        return new AssertionError("Expected " + expected + " at " + codec.path() + ". The frames were:\n" + transcript);
    }
}
