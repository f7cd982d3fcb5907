package io.github.wscds.internal.format;

import com.fasterxml.uuid.Generators;
import com.fasterxml.uuid.NoArgGenerator;
import io.github.wscds.spi.WsMessage;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * An event on its way out, before any format. Its data is already a tree, so it is a snapshot of the payload, and means
 * the same on a node that lacks the payload's class.
 *
 * @param content the name, data, headers and call id
 * @param mappings for each format, which attributes are {@code fixed} and which {@code fields} of the data become ones
 * @param format the format that the event prefers, or null
 * @param uid a version 7 UUID that names this event, and tells its time, on every node
 */
public record Message(
        WsMessage content, JsonNode mappings, @Nullable String format, UUID uid) {

    private static final NoArgGenerator IDS = Generators.timeBasedEpochGenerator();

    public static Message of(WsMessage content) {
        return of(content, MissingNode.getInstance(), null);
    }

    public static Message of(WsMessage content, JsonNode mappings, @Nullable String format) {
        return new Message(content, mappings, format, nextUid());
    }

    public static UUID nextUid() {
        return IDS.generate();
    }

    public Message withOffset(@Nullable String offset) {
        return new Message(content.withOffset(offset), mappings, format, uid);
    }

    public Instant time() {
        return Instant.ofEpochMilli(uid.getMostSignificantBits() >>> 16);
    }

    /** Returns the message as one format sees it. */
    public WsMessage viewFor(String formatName) {
        JsonNode mapping = mappings.path(formatName);
        if (mapping.isMissingNode()) {
            return content;
        }
        ObjectNode attributes = JsonNodeFactory.instance.objectNode();
        ObjectNode rest = JsonNodeFactory.instance.objectNode();
        content.data().forEachEntry(rest::set);
        mapping.path("fields").forEachEntry((attribute, field) -> {
            if (content.data().has(field.asString()) && !mapping.path("fixed").has(attribute)) {
                attributes.set(attribute, content.data().get(field.asString()));
                rest.remove(field.asString());
            }
        });
        mapping.path("fixed").forEachEntry(attributes::set);
        return content.withAttributes(attributes).withData(content.data().isObject() ? rest : content.data());
    }

    /** Returns the channel if this is a Fiori side effect, or else null. */
    public @Nullable String sideEffectChannel() {
        return mappings.path(PcpFormat.NAME).path("fixed").has(PcpFormat.SIDE_EFFECT)
                ? PcpFormat.channel(viewFor(PcpFormat.NAME))
                : null;
    }
}
