package io.github.wscds.internal.model;

import io.github.wscds.annotation.WsEvent;
import org.springframework.util.StringUtils;

/** An event that the server sends, as a record declares it. */
public record EventModel(String path, String name, PayloadModel payload) {

    static EventModel of(String path, PayloadModel payload, WsEvent declared, String place) {
        if (!payload.type().isRecord()) {
            throw new DeclarationException(place, "has @WsEvent but is not a record", "Make it a record.");
        }
        String name = declared.value().isEmpty()
                ? StringUtils.uncapitalize(payload.type().getSimpleName())
                : declared.value();
        return new EventModel(path, EventNames.declared(name, place), payload);
    }
}
