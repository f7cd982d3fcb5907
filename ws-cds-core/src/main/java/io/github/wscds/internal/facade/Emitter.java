package io.github.wscds.internal.facade;

import io.github.wscds.Audience;
import io.github.wscds.internal.cluster.Cluster;
import io.github.wscds.internal.delivery.Address;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Delivery;
import io.github.wscds.internal.delivery.Selector;
import io.github.wscds.internal.format.Formats;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.model.EventModel;
import io.github.wscds.internal.model.EventNames;
import io.github.wscds.internal.model.FilterValues;
import io.github.wscds.internal.model.Model;
import io.github.wscds.internal.model.ModelSource;
import io.github.wscds.internal.model.ServiceModel;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The one path that every event and command takes, whether it comes from the facade, a socket or a handler's result. */
public final class Emitter {

    private final ModelSource models;
    private final Payloads payloads;
    private final FilterValues values;
    private final EmitHeaders emitHeaders;
    private final AudienceRules rules;
    private final Delivery delivery;
    private final @Nullable Cluster cluster;

    public Emitter(
            ModelSource models,
            Payloads payloads,
            Formats formats,
            AudienceRules rules,
            Delivery delivery,
            @Nullable Cluster cluster) {
        this.models = models;
        this.payloads = payloads;
        this.values = new FilterValues(payloads);
        this.emitHeaders = new EmitHeaders(values, payloads, formats.names());
        this.rules = rules;
        this.delivery = delivery;
        this.cluster = cluster;
    }

    /** Prepares a {@code @WsEvent} record. */
    public Emission prepare(Object event, Audience audience, Map<String, ?> headers) {
        EventModel declared = models.get().event(event.getClass());
        return prepare(models.get().serviceOf(declared), declared.name(), event, audience, headers);
    }

    /** Prepares any payload. */
    public Emission prepare(
            String path, String name, @Nullable Object payload, Audience audience, Map<String, ?> headers) {
        return prepare(models.get().service(path), name, payload, audience, headers);
    }

    /** Later sources win on operators: service, event, payload type, headers, caller. */
    private Emission prepare(
            ServiceModel service, String name, @Nullable Object payload, Audience audience, Map<String, ?> headers) {
        Model model = models.get();
        JsonNode data = payloads.toTree(payload);
        Audience merged = service.operators();
        EventModel declared = service.events().get(EventNames.require(name));
        if (declared != null && !declared.payload().type().isInstance(payload)) {
            merged = merged.with(declared.payload().audience(payload, data, values));
            declared.payload().removeIgnored(data);
        }
        if (payload != null) {
            merged = merged.with(model.payload(payload.getClass()).audience(payload, data, values));
        }
        EmitHeaders.Parsed parsed = emitHeaders.parse(headers);
        Message message = new Message(name, data, parsed.wire(), null);
        return new Emission(service, message, merged.with(parsed.audience()).with(audience));
    }

    public void emit(Emission emission, Origin origin) {
        Selector selector = rules.resolve(emission.audience(), origin);
        publish(emission.service(), selector, new Command.Send(emission.message()), origin);
    }

    void command(String path, Audience audience, Command.Action action, Origin origin) {
        ServiceModel service = models.get().service(path);
        publish(service, rules.forCommands().resolve(service.operators().with(audience), origin), action, origin);
    }

    private void publish(ServiceModel service, Selector selector, Command.Action action, Origin origin) {
        Command command = new Command(new Address(service.path(), origin.tenant()), selector, action);
        delivery.execute(command);
        if (cluster != null && !origin.local()) {
            cluster.publish(command);
        }
    }

    boolean onlyEmits() {
        return models.get().onlyEmits();
    }
}
