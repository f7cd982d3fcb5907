package io.github.wscds.internal.facade;

import io.github.wscds.Audience;
import io.github.wscds.internal.delivery.Address;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Selector;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.format.Formats;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.model.EventModel;
import io.github.wscds.internal.model.FilterValues;
import io.github.wscds.internal.model.Model;
import io.github.wscds.internal.model.ModelSource;
import io.github.wscds.internal.model.PayloadModel;
import io.github.wscds.internal.model.ServiceModel;
import io.github.wscds.internal.support.Telemetry;
import io.github.wscds.internal.transaction.Transactions;
import io.github.wscds.spi.WsMessage;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.util.ObjectUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** The one path that every event and command takes, whether it comes from the facade, a socket or a handler's result. */
public final class Emitter {

    private final ModelSource models;
    private final Payloads payloads;
    private final FilterValues values;
    private final EmitHeaders emitHeaders;
    private final AudienceRules rules;
    private final Commands commands;
    private final Transactions transactions;

    public Emitter(
            ModelSource models,
            Payloads payloads,
            Formats formats,
            AudienceRules rules,
            Commands commands,
            Transactions transactions) {
        this.transactions = transactions;
        this.models = models;
        this.payloads = payloads;
        this.values = new FilterValues(payloads);
        this.emitHeaders = new EmitHeaders(values, payloads, formats.names());
        this.rules = rules;
        this.commands = commands;
    }

    public EmitHeaders.Parsed headers(Map<String, ?> headers) {
        return emitHeaders.parse(headers);
    }

    /** Prepares a {@code @WsEvent} record. */
    public Emission prepare(Object event, Audience audience, EmitHeaders.Parsed headers) {
        Model model = models.get();
        EventModel declared = model.event(event.getClass());
        return prepare(model.serviceOf(declared), declared.name(), Payload.of(event, payloads), audience, headers);
    }

    /** Prepares any payload. */
    public Emission prepare(
            String path, String name, @Nullable Object payload, Audience audience, EmitHeaders.Parsed headers) {
        Assert.isTrue(
                !(payload instanceof Audience),
                "An Audience is no payload. For an event without data, pass null before it.");
        return prepare(
                service(path), name, Payload.of(ObjectUtils.unwrapOptional(payload), payloads), audience, headers);
    }

    /**
     * Prepares a handler's result, which has been written already.
     *
     * @param partial whether a view has left properties out of the tree
     */
    public Emission prepareResult(
            String path, String name, Object result, JsonNode tree, boolean partial, Audience audience) {
        Payload payload = new Payload(result, tree.deepCopy(), () -> partial ? payloads.toTree(result) : tree);
        return prepare(service(path), name, payload, audience, EmitHeaders.NONE);
    }

    /** Later sources win on operators: service, event, payload type, headers, caller. */
    private Emission prepare(
            ServiceModel service, String name, Payload given, Audience audience, EmitHeaders.Parsed headers) {
        Model model = models.get();
        Object payload = given.value();
        JsonNode data = given.sent();
        Audience merged = service.operators();
        EventModel declared = service.events().get(EventNames.require(name));
        if (declared != null && !declared.payload().type().isInstance(payload)) {
            merged = merged.with(
                    declared.payload().audience(payload, given.whole().get(), values));
            declared.payload().removeIgnored(data);
        }
        JsonNode mappings = declared != null ? declared.payload().mappings() : MissingNode.getInstance();
        if (payload != null) {
            PayloadModel own = model.payload(payload.getClass());
            merged = merged.with(own.audience(payload, data, values));
            mappings = mappings.isEmpty() ? own.mappings() : mappings;
        }
        Message message = Message.of(
                WsMessage.of(name, data).withHeaders(headers.wire()),
                mappings,
                declared != null ? declared.format() : null);
        return new Emission(
                service,
                message,
                merged.with(headers.audience()).with(audience),
                hidesFilters(payload, model),
                service.outbox() || (declared != null && declared.outbox()));
    }

    private static boolean hidesFilters(@Nullable Object payload, Model model) {
        Collection<?> elements = payload instanceof Object[] array
                ? Arrays.asList(array)
                : payload instanceof Collection<?> given ? given : List.of();
        return elements.stream()
                .anyMatch(element -> element instanceof Record
                        && model.payload(element.getClass()).hasFilters());
    }

    public void emit(Emission emission, Origin origin) {
        Selector selector = rules.resolve(emission.audience(), origin);
        Assert.isTrue(
                !emission.hidesFilters() || !selector.include().layers().isEmpty(),
                "The elements of this payload have filters, but it would reach everyone. Emit each one, or pass an Audience.");
        publish(
                emission.service(),
                selector,
                new Command.Send(emission.message()),
                origin.preferring(emission.outbox()));
    }

    void command(String path, Audience audience, Command.Action action, Origin origin) {
        // Now, since after a commit the caller would no longer get the exception.
        commands.delivery().check(action);
        ServiceModel service = models.get().service(path);
        publish(service, rules.forCommands().resolve(service.operators().with(audience), origin), action, origin);
    }

    private void publish(ServiceModel service, Selector selector, Command.Action action, Origin origin) {
        Address address = new Address(service.path(), origin.tenant());
        String event =
                action instanceof Command.Send send ? send.message().content().event() : "";
        commands.telemetry()
                .emit(
                        service.path(),
                        service.events().containsKey(event) ? event : Telemetry.OTHER,
                        trace -> publish(new Command(address, selector, action, trace), origin));
    }

    private void publish(Command command, Origin origin) {
        if (origin.timing() == Timing.IMMEDIATE) {
            commands.publish(command, origin.local());
        } else if (origin.timing() == Timing.OUTBOX && command.action() instanceof Command.Send && !origin.local()) {
            transactions.store(command);
        } else {
            transactions.afterCommit(() -> commands.publish(command, origin.local()));
        }
    }

    ServiceModel service(String path) {
        return models.get().service(path);
    }

    boolean hasOutbox() {
        return transactions.hasOutbox();
    }

    boolean onlyEmits() {
        return models.get().onlyEmits();
    }

    /**
     * A payload with its trees.
     *
     * @param whole the tree with all properties, since one that is not sent may still keep the event from somebody
     */
    private record Payload(@Nullable Object value, JsonNode sent, Supplier<JsonNode> whole) {

        static Payload of(@Nullable Object value, Payloads payloads) {
            JsonNode tree = payloads.toTree(value);
            return new Payload(value, tree, () -> tree);
        }
    }
}
