package io.github.wscds.internal.dispatch.resume;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.wscds.Audience;
import io.github.wscds.internal.dispatch.admission.Peer;
import io.github.wscds.internal.dispatch.connection.Connection;
import io.github.wscds.internal.recovery.History;
import io.github.wscds.internal.recovery.Journal;
import io.github.wscds.internal.support.Digests;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Socket.IO's connection state recovery for one connection. Its client sends no contexts, so they are noted under its
 * {@code pid} when it ends. It counts itself recovered if it is greeted with the pid that it came with.
 */
public final class SocketIoRecovery {

    private static final int KEPT_CONNECTIONS = 8;

    private final History history;
    private final Peer peer;
    private final String path;
    private final String offered;
    private final String fresh = UUID.randomUUID().toString();
    private final Resumption.@Nullable Request request;
    private final String start;

    private final @Nullable String note;

    public SocketIoRecovery(History history, Journal journal, Peer peer, String path, JsonNode auth) {
        this.history = history;
        this.peer = peer;
        this.path = path;
        this.offered = auth.path("pid").stringValue("");
        this.start = journal.head().toString();
        this.note = offered.isEmpty() ? null : history.store().recall(key(offered));
        this.request = offered.isEmpty() ? null : request(note, auth);
    }

    /** The client was refused after all, and needs its note for the next try. */
    public void putBack() {
        if (note != null) {
            history.store().remember(key(offered), note);
        }
    }

    private static Resumption.Request request(@Nullable String note, JsonNode auth) {
        JsonNode session = JsonMapper.shared().readTree(requireNonNullElse(note, "{}"));
        if (session.path("v").intValue(0) != 1) {
            return new Resumption.Request(auth.path("offset").stringValue(""), List.of(), List.of(), false);
        }
        return new Resumption.Request(
                auth.path("offset").stringValue(session.path("start").asString()),
                texts(session.path("contexts")),
                texts(session.path("connections")),
                true);
    }

    private static List<String> texts(JsonNode list) {
        return list.valueStream().map(JsonNode::asString).toList();
    }

    /** A pid is worth nothing to another user, tenant or service. */
    private String key(String pid) {
        return Digests.of(List.of(
                path,
                requireNonNullElse(peer.tenant(), ""),
                requireNonNullElse(peer.visitor().login().name(), ""),
                pid));
    }

    public Resumption.@Nullable Request request() {
        return request;
    }

    public String pid(boolean recovered) {
        return recovered ? offered : fresh;
    }

    public void remember(Connection connection, boolean recovered) {
        ObjectNode session = JsonNodeFactory.instance
                .objectNode()
                .put("v", 1)
                .put("start", recovered ? requireNonNull(request).offset() : start);
        connection.member().values(Audience.Layer.CONTEXT).forEach(session.putArray("contexts")::add);
        Stream.concat(
                        Stream.of(connection.id().toString()),
                        request == null ? Stream.empty() : request.previous().stream())
                .limit(KEPT_CONNECTIONS)
                .forEach(session.putArray("connections")::add);
        history.store().remember(key(pid(recovered)), session.toString());
    }
}
