package io.github.wscds.internal.dispatch.service;

import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.format.Formats;
import io.github.wscds.internal.handler.Handler;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.model.FormatAttribute;
import io.github.wscds.internal.model.ServiceModel;
import io.github.wscds.spi.WsFormat;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What one format may know about one service. */
final class FormatContext implements WsFormat.Service {

    private final ServiceModel model;
    private final Map<String, Handler> handlers;
    private final Formats formats;

    /** The events by attribute and value. */
    private final Map<List<String>, String> claims = new HashMap<>();

    FormatContext(String format, ServiceModel model, Map<String, Handler> handlers, Formats formats) {
        this.model = model;
        this.handlers = handlers;
        this.formats = formats;
        handlers.forEach((event, handler) -> handler.fields().fixed().stream()
                .filter(attribute -> attribute.format().equals(format))
                .forEach(attribute -> claim(attribute, handler)));
    }

    private void claim(FormatAttribute attribute, Handler handler) {
        String value = requireNonNull(attribute.fixed()).asString("");
        String other =
                claims.put(List.of(attribute.name(), value), handler.model().event());
        if (other != null && Set.of("action", "type", "name").contains(attribute.name())) {
            throw new DeclarationException(
                    handler.model().toString(),
                    "claims the " + attribute.name() + " '" + value + "', as does the handler of '" + other + "'",
                    "Give each its own.");
        }
    }

    @Override
    public String path() {
        return model.path();
    }

    @Override
    public String name() {
        return model.name();
    }

    @Override
    public boolean handles(String event) {
        return EventNames.isFree(event) ? handlers.containsKey(event) : EventNames.isSentByClients(event);
    }

    @Override
    public @Nullable String claimedBy(String attribute, String value) {
        return claims.get(List.of(attribute, value));
    }

    @Override
    public Set<String> fields(String event) {
        Handler handler = handlers.get(event);
        return handler == null ? Set.of() : handler.fields().names();
    }

    @Override
    public JsonNode readJson(byte[] json) {
        return formats.reader().read(json);
    }

    @Override
    public byte[] writeJson(JsonNode tree) {
        return formats.payloads().toBytes(tree);
    }
}
