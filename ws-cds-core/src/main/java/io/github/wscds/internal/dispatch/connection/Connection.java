package io.github.wscds.internal.dispatch.connection;

import static java.util.Objects.requireNonNull;

import com.fasterxml.uuid.Generators;
import com.fasterxml.uuid.impl.TimeBasedEpochGenerator;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import io.github.wscds.Audience;
import io.github.wscds.internal.delivery.Address;
import io.github.wscds.internal.delivery.Member;
import io.github.wscds.internal.delivery.SendQueue;
import io.github.wscds.internal.dispatch.admission.Peer;
import io.github.wscds.internal.identity.Login;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.Limits;
import io.github.wscds.internal.ratelimit.RateLimiter;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.internal.transport.Link;
import io.github.wscds.internal.transport.LinkListener;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The life of one connection, from its admission to its end.
 *
 * <p>It enters the index before the handshake is answered, so a client that sees its socket open misses no later event.
 * It leaves the index as soon as either side decides to close, however long the link then takes to end.
 */
public final class Connection implements LinkListener {

    private static final TimeBasedEpochGenerator IDS = Generators.timeBasedEpochGenerator();

    private final UUID id = IDS.generate();
    private final String path;
    private final Peer peer;
    private final Node node;
    private final Inbox inbox;
    private final SendQueue queue;
    private final Liveness liveness;
    private final Conversation conversation;
    private final Sender sender;

    private final Credentials credentials;
    private volatile Bucket messageTokens;
    private final AtomicReference<@Nullable Closing> closing = new AtomicReference<>();
    private final CompletableFuture<@Nullable Void> linkEnded = new CompletableFuture<>();
    private final CompletableFuture<@Nullable Void> handlersEnded = new CompletableFuture<>();
    private final CompletableFuture<@Nullable Void> closeBegan = new CompletableFuture<>();
    private final CompletableFuture<Member> member = new CompletableFuture<>();

    /** Whether the link opened before it ended. Only then does the application hear of the connection. */
    private final CompletableFuture<Boolean> announced = new CompletableFuture<>();

    private volatile @Nullable Link link;
    private volatile boolean accepting = true;

    Connection(String path, Peer peer, Node node, Function<Connection, Conversation> conversation) {
        this.path = path;
        this.peer = peer;
        this.node = node;
        this.inbox = new Inbox(node.threads().handlers(), node.limits().inbound());
        this.queue = new SendQueue(
                node.limits().outbound().sendBuffer(), node.threads().writers());
        this.liveness = new Liveness(node.limits());
        this.credentials = new Credentials(this, peer.visitor().login());
        Limits.Calls rate = node.limits().calls();
        this.messageTokens = Bucket.builder()
                .addLimit(limit ->
                        limit.capacity(rate.messageBurst()).refillGreedy(rate.messageRate(), Duration.ofSeconds(1)))
                .withNanosecondPrecision()
                .build();
        this.conversation = conversation.apply(this);
        this.sender = new Sender(this, this.conversation, queue);
    }

    /** Enters the index, and returns what completes when nothing of this connection is left running. */
    CompletableFuture<?> join() {
        member.complete(node.index().add(new Address(path, peer.tenant()), sender, peer.filterValues()));
        whenClosing(() -> node.index().remove(member()));
        whenClosing(peer.visitor().session().start(this::disconnect));
        credentials.set(credentials.login());
        return CompletableFuture.allOf(linkEnded, handlersEnded);
    }

    /** Runs a task, which must not block, as soon as either side has decided to close. */
    public void whenClosing(Runnable task) {
        var unused = closeBegan.thenRun(task);
    }

    /** Counts a message against the connection's rate, and throws if it is one too many. */
    public void takeMessageToken() {
        ConsumptionProbe probe = messageTokens.tryConsumeAndReturnRemaining(1);
        if (!probe.isConsumed()) {
            exceeded(Limit.MESSAGE_RATE, "the message is refused");
            throw RateLimiter.refusal(probe);
        }
    }

    public void inheritRate(Connection previous) {
        messageTokens = previous.messageTokens;
    }

    public Login login() {
        return credentials.login();
    }

    public void setLogin(Login login) {
        member().add(Audience.Layer.ROLE, login.roles(), true, Integer.MAX_VALUE);
        credentials.set(login);
    }

    @Override
    public void opened(Link opened) {
        synchronized (this) {
            link = opened;
            if (!announced.isDone()) {
                // Even if it is closing: the connect handler decides whether the client gets what is queued.
                inbox.add(() -> connect(opened));
                announced.complete(true);
                return;
            }
        }
        opened.abort();
    }

    private void connect(Link opened) {
        conversation.connected();
        liveness.heard();
        sender.admit();
        if (isOpen()) {
            opened.accepted();
        }
        queue.start(opened);
    }

    @Override
    public void heard() {
        liveness.heard();
    }

    @Override
    public void received(Frame frame) {
        Runnable handling = accepting ? conversation.arrived(frame) : null;
        if (handling != null) {
            Limit reached = inbox.add(handling, frame.size(), requireNonNull(link));
            if (reached != null) {
                exceeded(reached, "reading pauses until its handlers catch up");
            }
        }
    }

    @Override
    public void oversized() {
        exceeded(Limit.MESSAGE_SIZE, "it is closed with 1009");
        closeWhenHandled(Closing.TOO_BIG);
    }

    @Override
    public void closed(Closing reason) {
        synchronized (this) {
            announced.complete(false);
        }
        if (reason.equals(Closing.LOGGED_OUT)) {
            inbox.dropMessages();
        }
        queue.finish();
        close(reason);
        linkEnded.complete(null);
    }

    /** Closes for the application. The messages that wait are dropped even if the client has left first. */
    public void dismiss(Closing reason) {
        inbox.dropMessages();
        close(reason);
        sender.withholdBroadcasts();
    }

    /** Closes after what waits to be sent, and drops the messages that wait to be handled. */
    void disconnect(Closing reason) {
        if (isOpen()) {
            inbox.dropMessages();
            close(reason);
        }
    }

    /** Runs a task in the inbox, after the messages that wait. */
    public void handleLater(Runnable task) {
        inbox.add(task);
    }

    /** Takes no more messages, and closes once those that have arrived are handled. */
    public void closeWhenHandled(Closing reason) {
        accepting = false;
        inbox.add(() -> conversation.whenIdle(() -> close(reason)));
    }

    /** Ends the link now, whatever it is waiting for. */
    public void abort() {
        closed(Closing.BROKEN);
        // Read afterwards: a link that opens from here on is aborted as it opens.
        Link aborted = link;
        if (aborted != null) {
            aborted.abort();
        }
    }

    /** Ends the link for the application, and drops the messages that wait. */
    public void terminate() {
        inbox.dropMessages();
        abort();
    }

    /** Closes at once, even past a handler that is still running. */
    void closeNow(Closing reason) {
        disconnect(reason);
        sender.withholdBroadcasts();
        Link opened = link;
        if (opened != null) {
            queue.start(opened);
        }
    }

    /** Looks at the clocks. The engine calls this at a steady pace. */
    void check(long now) {
        boolean closes = !isOpen();
        if (closes || link == null) {
            if (!linkEnded.isDone() && liveness.hasWaitedTooLong(now, closes, queue.unsentBytes())) {
                abort();
            }
        } else if (sender.isAdmitted() && !sender.closeIfStuck(now)) {
            conversation.check(now);
            switch (liveness.check(now, inbox.isPaused())) {
                case PING -> queue.ping();
                case DEAD -> {
                    exceeded(Limit.HEARTBEAT, "it is closed");
                    queue.clear();
                    close(Closing.SILENT);
                }
                case FINE -> {}
            }
        }
    }

    /** Begins to close, and returns false if it had already. */
    boolean close(Closing reason) {
        synchronized (this) {
            if (!closing.compareAndSet(null, reason)) {
                return false;
            }

            // Under the lock: whoever finds it closing because an event did not fit must not get a later one queued.
            queue.close(reason);
        }
        accepting = false;
        inbox.seal();

        closeBegan.complete(null);
        credentials.stop();
        // Not here: the caller may hold the lock of a call that it is answering.
        node.threads().writers().execute(conversation::closing);

        var unused = announced.thenAccept(told -> inbox.add(() -> {
            if (told) {
                conversation.disconnected(reason);
            }
            handlersEnded.complete(null);
        }));
        return true;
    }

    public void exceeded(Limit limit, String consequence) {
        node.monitor().exceeded(limit, conversation.view(), consequence);
    }

    public boolean isOpen() {
        return closing.get() == null;
    }

    boolean isLinkEnded() {
        return linkEnded.isDone();
    }

    public UUID id() {
        return id;
    }

    public Sender sender() {
        return sender;
    }

    public Node node() {
        return node;
    }

    public Conversation conversation() {
        return conversation;
    }

    public String path() {
        return path;
    }

    public Peer peer() {
        return peer;
    }

    public Member member() {
        return member.join();
    }

    public SendQueue queue() {
        return queue;
    }

    @Nullable Link link() {
        return link;
    }

    @Override
    public String toString() {
        return "Connection " + id + " at " + path;
    }
}
