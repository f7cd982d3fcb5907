package io.github.wscds.internal.model;

import io.github.wscds.annotation.WsEvent;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * An event that the server sends, as a record declares it.
 *
 * @param format the format that it prefers, or null
 */
public record EventModel(
        String path,
        String name,
        PayloadModel payload,
        @Nullable String format,
        boolean outbox) {

    static EventModel of(String path, PayloadModel payload, WsEvent declared, ModelRules rules, String place) {
        payload.mappings().propertyNames().forEach(format -> rules.format(format, place));
        if (!payload.type().isRecord()) {
            throw new DeclarationException(place, "has @WsEvent but is not a record", "Make it a record.");
        }
        if (declared.concurrent()
                || !declared.timeout().isEmpty()
                || !declared.reply().isEmpty()) {
            throw new DeclarationException(place, "sets 'timeout', 'concurrent' or 'reply'", "Move that to a handler.");
        }
        String name = name(payload.type(), declared);
        return new EventModel(
                path,
                DeclarationException.checkName(name, place),
                payload,
                declared.format().isEmpty() ? null : rules.format(declared.format(), place),
                rules.outbox(payload.type(), place));
    }

    static String name(Class<?> type, WsEvent declared) {
        return declared.value().isEmpty() ? StringUtils.uncapitalize(type.getSimpleName()) : declared.value();
    }
}
