package io.github.wscds.internal.cluster.redis;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.Audience;
import io.github.wscds.Operator;
import io.github.wscds.WsFacade;
import io.github.wscds.internal.cluster.Losses;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Outlet;
import io.github.wscds.internal.delivery.Selector;
import io.github.wscds.internal.transport.socketio.Packet;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.log.LogFormatUtils;
import org.springframework.util.Assert;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Exchanges events with Node's {@code @socket.io/redis-adapter} and {@code redis-emitter}. A namespace is a service, a
 * room is a context, and all of it belongs to one tenant.
 */
public final class NodeJsBridge implements Outlet {

    /** All our nodes write under one name and skip it, since they have each other's events already. */
    private static final String SENDER = "ws-cds";

    private static final int EVENT = 2;

    private final RedisAdapter adapter;
    private final String key;
    private final @Nullable String tenant;
    private final Losses losses;

    public NodeJsBridge(RedisAdapter adapter, String key, @Nullable String tenant, Losses losses) {
        this.adapter = adapter;
        this.key = key;
        this.tenant = tenant;
        this.losses = losses;
    }

    /** Emits what Node sends to some services. Each of our nodes hears it, so each serves its own clients. */
    public void listen(Set<String> paths, WsFacade facade) {
        WsFacade local =
                tenant == null ? facade.local() : facade.forTenant(tenant).local();
        for (String path : paths) {
            adapter.subscribeToChannels(channel(path), bytes -> {
                try {
                    receive(path, MessagePackJson.read(bytes), local);
                } catch (IOException | RuntimeException ex) {
                    losses.add(
                            Losses.Reason.SKIPPED,
                            1,
                            "Skipped a message from Node for " + path + ": "
                                    + LogFormatUtils.formatValue(ex, 200, true));
                }
            });
        }
    }

    private static void receive(String path, JsonNode message, WsFacade local) {
        if (message.path(0).asString("").equals(SENDER)) {
            return;
        }
        JsonNode packet = message.required(1);
        JsonNode options = message.required(2);
        Assert.isTrue(
                packet.path("type").intValue(0) == EVENT
                        && packet.path("nsp").asString("/").equals(path),
                "It is no event of this namespace");
        List<String> rooms = rooms(options.required("rooms"));
        // Rooms narrow the audience of a declared event. With OR they would widen it.
        Audience audience =
                rooms.isEmpty() ? Audience.everyone() : Audience.contexts(rooms).includeOperator(Operator.AND);
        JsonNode arguments = packet.required("data");
        local.emit(
                path,
                arguments.required(0).asString(),
                arguments.get(1),
                audience.except(Audience.contexts(rooms(options.path("except")))));
    }

    private static List<String> rooms(JsonNode list) {
        Assert.isTrue(list.isArray() || list.isMissingNode(), "The rooms are not a list");
        return list.valueStream().map(JsonNode::asString).toList();
    }

    /** Passes an event on if rooms can say exactly who it is for. Node knows nothing of users, roles or identifiers. */
    @Override
    public void accept(Command command) {
        Selector selector = command.selector();
        Set<String> rooms = selector.include().layers().get(Audience.Layer.CONTEXT);
        if (!(command.action() instanceof Command.Send send)
                || !Objects.equals(command.address().tenant(), tenant)
                || !onlyContexts(selector.include())
                || !onlyContexts(selector.exclude())
                || (rooms != null && rooms.isEmpty())
                || Packet.isReserved(send.message().content().event())) {
            return;
        }
        ArrayNode message = JsonNodeFactory.instance.arrayNode().add(SENDER);
        ObjectNode packet = message.addObject()
                .put("type", EVENT)
                .put("nsp", command.address().path());
        packet.putArray("data")
                .add(send.message().content().event())
                .add(send.message().content().data());
        ObjectNode options = message.addObject();
        requireNonNullElse(rooms, Set.<String>of()).forEach(options.putArray("rooms")::add);
        selector.exclude()
                .layers()
                .getOrDefault(Audience.Layer.CONTEXT, Set.of())
                .forEach(options.putArray("except")::add);
        options.putObject("flags");
        adapter.publishOn(channel(command.address().path()), MessagePackJson.write(message), true);
    }

    private static boolean onlyContexts(Selector.Filter filter) {
        return Set.of(Audience.Layer.CONTEXT).containsAll(filter.layers().keySet());
    }

    private String channel(String path) {
        return key + "#" + path + "#";
    }
}
