package io.github.wscds.internal.contract;

import static java.util.Objects.requireNonNull;

import io.github.wscds.annotation.WsContract;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.handler.Handler;
import io.github.wscds.internal.handler.Input;
import io.github.wscds.internal.handler.Returns;
import io.github.wscds.internal.handler.Route;
import io.github.wscds.internal.handler.RouteFactory;
import io.github.wscds.internal.handler.Selection;
import io.github.wscds.internal.model.BeanType;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.model.HandlerModel;
import io.github.wscds.internal.model.Placeholders;
import io.github.wscds.internal.model.ServiceModel;
import io.github.wscds.internal.support.Tally;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.io.ResourceLoader;
import org.springframework.http.ProblemDetail;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.ErrorResponse;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Works out the contracts of services. One that declares none costs nothing until its description is asked for. */
public final class ContractFactory {

    private final Schemas schemas;
    private final Schemas textValues;
    private final ResourceLoader resources;
    private final Placeholders placeholders;
    private final RouteFactory routes;
    private final Mode mode;

    public ContractFactory(
            Payloads payloads, ResourceLoader resources, Placeholders placeholders, RouteFactory routes, Mode mode) {
        this.schemas = new Schemas(payloads, SchemaDeriver.Purpose.RECEIVED);
        this.textValues = new Schemas(payloads, SchemaDeriver.Purpose.TEXT_VALUES);
        this.resources = resources;
        this.placeholders = placeholders;
        this.routes = routes;
        this.mode = mode;
    }

    /** Returns the contract of a service. One that is declared is checked now. */
    public Terms terms(ServiceModel service, Map<String, Route> events) {
        List<BeanType> declaring = service.beans().stream()
                .filter(bean -> AnnotatedElementUtils.hasAnnotation(bean.type(), WsContract.class))
                .toList();
        if (declaring.size() > 1) {
            throw new DeclarationException(
                    declaring.get(1).toString(), "has a second @WsContract for " + service.path(), "Keep one.");
        }
        if (declaring.isEmpty()) {
            if (Stream.<AnnotatedElement>concat(
                            service.handlers().values().stream().map(HandlerModel::method),
                            service.events().values().stream()
                                    .map(event -> event.payload().type()))
                    .anyMatch(element -> AnnotatedElementUtils.hasAnnotation(element, WsContract.Schema.class))) {
                throw new DeclarationException(
                        service.beans().get(0).toString(),
                        "has a schema file but no contract",
                        "Add @WsContract to the service.");
            }
            return new Terms(SingletonSupplier.of(() -> create(service, events, null))::obtain, Mode.OFF);
        }
        String place = declaring.get(0).toString();
        WsContract declared = requireNonNull(placeholders.find(declaring.get(0).type(), WsContract.class, place));
        Contract contract = create(service, events, new RulesReader(declared, place));
        return new Terms(() -> contract, declared.enforced() ? mode : Mode.OFF);
    }

    private Contract create(ServiceModel service, Map<String, Route> events, @Nullable RulesReader rules) {
        Map<String, MessageSchema> received = new TreeMap<>();
        Map<String, MessageSchema> results = new TreeMap<>();
        events.forEach((event, route) -> {
            Handler handler = route.handler();
            if (EventNames.isFree(event)) {
                List<Input> inputs = Stream.concat(
                                routes.sources().flatMap(source -> source.inputs(service, event).stream()),
                                handler == null ? Stream.empty() : handler.inputs().stream())
                        .toList();
                ObjectNode file = handler == null
                        ? null
                        : fromFile(handler.model().method(), handler.model().toString());
                received.put(
                        event,
                        new MessageSchema(
                                file != null ? file : schemas.received(inputs),
                                inputs.stream()
                                        .map(Input::names)
                                        .filter(names -> names.size() > 1)
                                        .toList(),
                                SingletonSupplier.of(() -> new TextValues(textValues.received(inputs)))::obtain));
                if (handler != null && hasAnswer(handler.returns())) {
                    results.put(event, new MessageSchema(result(handler.returns())));
                }
            }
        });
        Map<String, MessageSchema> sent = sent(service, events);
        return new Contract(
                service, received, results, sent, rules == null ? Contract.Rules.NONE : rules.read(received, sent));
    }

    private Map<String, MessageSchema> sent(ServiceModel service, Map<String, Route> events) {
        Map<String, ObjectNode> whole = new TreeMap<>();
        Map<String, List<ObjectNode>> forms = new TreeMap<>();
        routes.sources()
                .flatMap(source -> source.broadcasts(service).stream())
                .forEach(event -> whole.put(event, schemas.sent(Object.class, Selection.NONE)));
        for (Route route : events.values()) {
            String event =
                    route.handler() == null ? null : route.handler().model().broadcast();
            if (event != null && route.returns().selection().view() == null) {
                whole.put(event, result(route.returns()));
            } else if (event != null) {
                forms.computeIfAbsent(event, key -> new ArrayList<>()).add(result(route.returns()));
            }
        }
        service.events().forEach((event, declared) -> {
            Class<?> type = declared.payload().type();
            ObjectNode file = fromFile(type, "Type " + type.getName());
            whole.put(event, file != null ? file : schemas.sent(type, Selection.NONE));
            if (file != null) {
                forms.remove(event);
            }
        });
        // An event that is also broadcast under a view has a form for each.
        whole.forEach((event, schema) ->
                forms.computeIfAbsent(event, key -> new ArrayList<>()).add(schema));
        Map<String, MessageSchema> sent = new TreeMap<>();
        forms.forEach((event, all) -> {
            List<ObjectNode> distinct = all.stream().distinct().toList();
            sent.put(
                    event,
                    new MessageSchema(distinct.size() == 1 ? distinct.get(0) : Schemas.combine("anyOf", distinct)));
        });
        return sent;
    }

    private static boolean hasAnswer(Returns returns) {
        return !returns.streams()
                && !(returns.type() instanceof Class<?> type
                        && (ClassUtils.isVoidType(type)
                                || Stream.of(ProblemDetail.class, ErrorResponse.class)
                                        .anyMatch(error -> error.isAssignableFrom(type))));
    }

    private ObjectNode result(Returns returns) {
        return schemas.sent(hasAnswer(returns) ? returns.type() : Object.class, returns.selection());
    }

    private @Nullable ObjectNode fromFile(AnnotatedElement element, String place) {
        WsContract.Schema file = placeholders.find(element, WsContract.Schema.class, place);
        if (file == null) {
            return null;
        }
        try {
            ObjectNode schema = JsonMapper.shared()
                    .readValue(resources.getResource(file.value()).getContentAsByteArray(), ObjectNode.class);
            return new MessageSchema(schema).json();
        } catch (IOException | RuntimeException ex) {
            throw new DeclarationException(
                    place,
                    "has the schema " + file.value() + ", which cannot be used: " + ex.getMessage(),
                    "Name a JSON Schema file whose patterns need no backtracking.");
        }
    }

    /** What a violation leads to. */
    public enum Mode {
        OFF,
        WARN,
        ERROR
    }

    /** A contract, and how it is enforced. */
    public record Terms(Supplier<Contract> contract, Mode mode, Tally violations) {

        Terms(Supplier<Contract> contract, Mode mode) {
            this(contract, mode, new Tally(LogFactory.getLog(Contract.class)));
        }
    }
}
