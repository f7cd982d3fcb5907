package io.github.wscds.internal.contract;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.wscds.annotation.WsContract;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.handler.Handler;
import io.github.wscds.internal.handler.Input;
import io.github.wscds.internal.handler.Route;
import io.github.wscds.internal.handler.RouteFactory;
import io.github.wscds.internal.model.BeanType;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.model.HandlerModel;
import io.github.wscds.internal.model.ServiceModel;
import io.github.wscds.internal.support.Tally;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.io.ResourceLoader;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Works out the contracts of services. One that declares none costs nothing until its description is asked for. */
public final class ContractFactory {

    private final SingletonSupplier<SchemaDeriver> inbound;
    private final SingletonSupplier<SchemaDeriver> outbound;
    private final ResourceLoader resources;
    private final RouteFactory routes;
    private final Mode mode;

    public ContractFactory(Payloads payloads, ResourceLoader resources, RouteFactory routes, Mode mode) {
        this.inbound = SingletonSupplier.of(() -> new SchemaDeriver(payloads, true));
        this.outbound = SingletonSupplier.of(() -> new SchemaDeriver(payloads, false));
        this.resources = resources;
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
        WsContract declared = requireNonNull(
                AnnotatedElementUtils.findMergedAnnotation(declaring.get(0).type(), WsContract.class));
        Contract contract = create(
                service, events, new RulesReader(declared, declaring.get(0).toString()));
        return new Terms(() -> contract, declared.enforced() ? mode : Mode.OFF);
    }

    private Contract create(ServiceModel service, Map<String, Route> events, @Nullable RulesReader rules) {
        Map<String, MessageSchema> received = new TreeMap<>();
        Map<String, MessageSchema> results = new TreeMap<>();
        Map<String, MessageSchema> sent = new TreeMap<>();
        routes.sources()
                .flatMap(source -> source.broadcasts(service).stream())
                .forEach(event -> sent.put(event, derived(Object.class)));
        events.forEach((event, route) -> {
            Handler handler = route.handler();
            Type result = handler == null ? null : resultType(handler.model());
            if (EventNames.isFree(event)) {
                List<Input> inputs = Stream.concat(
                                routes.sources().flatMap(source -> source.inputs(service, event).stream()),
                                handler == null ? Stream.empty() : handler.inputs().stream())
                        .toList();
                MessageSchema file = handler == null
                        ? null
                        : fromFile(handler.model().method(), handler.model().toString());
                received.put(
                        event,
                        file != null ? file : new MessageSchema(inbound.obtain().of(inputs)));
                if (result != null) {
                    results.put(event, derived(result));
                }
            }
            if (handler != null && handler.model().broadcast() != null) {
                sent.put(handler.model().broadcast(), derived(requireNonNullElse(result, Object.class)));
            }
        });
        service.events().forEach((event, declared) -> {
            Class<?> type = declared.payload().type();
            sent.put(
                    event,
                    Optional.ofNullable(fromFile(type, "Type " + type.getName()))
                            .orElseGet(() -> derived(type)));
        });
        return new Contract(
                service, received, results, sent, rules == null ? Contract.Rules.NONE : rules.read(received, sent));
    }

    private MessageSchema derived(Type type) {
        return new MessageSchema(outbound.obtain().of(type));
    }

    /** Returns the type of a handler's answer, or null if it has none, or streams. */
    private static @Nullable Type resultType(HandlerModel handler) {
        ResolvableType type = ResolvableType.forMethodReturnType(
                handler.method(), handler.bean().type());
        ReactiveAdapter adapter = ReactiveAdapterRegistry.getSharedInstance().getAdapter(type.toClass());
        if (Flow.Publisher.class.isAssignableFrom(type.toClass()) || (adapter != null && adapter.isMultiValue())) {
            return null;
        }
        type = adapter != null || CompletionStage.class.isAssignableFrom(type.toClass()) ? type.getGeneric() : type;
        type = type.toClass() == Optional.class ? type.getGeneric() : type;
        if (ClassUtils.isVoidType(type.toClass())) {
            return null;
        }
        return type.hasUnresolvableGenerics() || !(type.getType() instanceof ParameterizedType)
                ? type.toClass()
                : GenericTypeResolver.resolveType(type.getType(), handler.bean().type());
    }

    private @Nullable MessageSchema fromFile(AnnotatedElement element, String place) {
        WsContract.Schema file = AnnotatedElementUtils.findMergedAnnotation(element, WsContract.Schema.class);
        if (file == null) {
            return null;
        }
        try {
            return new MessageSchema(JsonMapper.shared()
                    .readValue(resources.getResource(file.value()).getContentAsByteArray(), ObjectNode.class));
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
