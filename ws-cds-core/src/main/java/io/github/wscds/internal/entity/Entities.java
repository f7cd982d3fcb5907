package io.github.wscds.internal.entity;

import static java.util.Objects.requireNonNull;

import io.github.wscds.WsCall;
import io.github.wscds.WsInterceptor;
import io.github.wscds.annotation.WsEntity;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.handler.ArgumentValidator;
import io.github.wscds.internal.handler.Input;
import io.github.wscds.internal.handler.RouteSource;
import io.github.wscds.internal.handler.Selection;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.model.HandlerModel;
import io.github.wscds.internal.model.Model;
import io.github.wscds.internal.model.ServiceModel;
import io.github.wscds.spi.WsArgumentResolver;
import io.github.wscds.spi.WsEntityHooks;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.data.jpa.repository.JpaContext;
import org.springframework.data.repository.CrudRepository;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.method.HandlerMethod;

/** Finds the {@link WsEntity} repositories, and gives their calls and bound operations to the services. */
public final class Entities implements RouteSource, WsArgumentResolver {

    private final ListableBeanFactory beans;
    private final Payloads payloads;
    private final ArgumentValidator validator;
    private final BooleanSupplier tenants;
    private final List<EntityCalls<?>> exposed = new ArrayList<>();

    public Entities(
            ListableBeanFactory beans, Payloads payloads, ArgumentValidator validator, BooleanSupplier tenants) {
        this.beans = beans;
        this.payloads = payloads;
        this.validator = validator;
        this.tenants = tenants;
    }

    @Override
    public void prepare(Model model) {
        for (String bean : beans.getBeanNamesForAnnotation(WsEntity.class)) {
            String place = "The @WsEntity bean '" + bean + "'";
            WsEntity declared = model.placeholders()
                    .resolve(requireNonNull(beans.findAnnotationOnBean(bean, WsEntity.class)), place);
            Class<?> type = Stream.of(beans.getBean(bean).getClass().getInterfaces())
                    .map(declaration -> ResolvableType.forClass(declaration)
                            .as(CrudRepository.class)
                            .resolveGeneric(0))
                    .filter(entity -> entity != null && entity.isAnnotationPresent(Entity.class))
                    .findFirst()
                    .orElseThrow(
                            () -> new DeclarationException(
                                    place,
                                    "is no repository of a JPA entity",
                                    "Put it on a CrudRepository of Spring Data JPA. For another store, write @WsEvent handlers that call the repository."));
            EntityCalls<?> calls = expose(beans.getBean(bean), type, declared, service(model, declared, place));
            calls.check(tenants.getAsBoolean(), place);
            if (!Collections.disjoint(
                            calls.actions().keySet(),
                            actions(calls.exposure().service()).keySet())
                    || !Collections.disjoint(
                            calls.actions().keySet(),
                            calls.exposure().service().handlers().keySet())) {
                throw new DeclarationException(
                        place,
                        "has calls whose names are taken",
                        "Give it another name, or use WsEntityHooks in place of a handler.");
            }
            exposed.add(calls);
        }
    }

    private static ServiceModel service(Model model, WsEntity declared, String place) {
        try {
            return model.service(declared.path());
        } catch (IllegalArgumentException ex) {
            throw new DeclarationException(
                    place,
                    "names a path where there is no service",
                    "Declare a @WsService there, or use one of "
                            + model.services().keySet() + ".");
        }
    }

    @SuppressWarnings("unchecked") // The type was read from the repository's declaration.
    private <T> EntityCalls<T> expose(Object repository, Class<T> type, WsEntity declared, ServiceModel service) {
        EntityManager manager = beans.getBean(JpaContext.class).getEntityManagerByManagedType(type);
        WsEntityHooks<T> hooks = beans.<WsEntityHooks<T>>getBeanProvider(
                        ResolvableType.forClassWithGenerics(WsEntityHooks.class, type))
                .getIfAvailable(() -> new WsEntityHooks<T>() {});
        Exposure<T> exposure = new Exposure<>(
                declared,
                declared.name().isEmpty() ? type.getSimpleName() : declared.name(),
                service,
                type,
                (CrudRepository<T, ?>) repository,
                hooks,
                manager,
                new TransactionTemplate(beans.getBean(PlatformTransactionManager.class)),
                validator);
        return new EntityCalls<>(exposure, requireNonNull(new Shapes(manager, payloads).find(type)), exposed);
    }

    @Override
    public Map<String, Action> actions(ServiceModel service) {
        Map<String, Action> actions = new HashMap<>();
        exposed.stream()
                .filter(calls -> calls.exposure().service().path().equals(service.path()))
                .forEach(calls -> actions.putAll(calls.actions()));
        return actions;
    }

    @Override
    public @Nullable WsInterceptor around(ServiceModel service, HandlerModel handler) {
        EntityCalls<?> calls = owner(service.path(), handler.event());
        for (MethodParameter parameter :
                new HandlerMethod(handler.bean().name(), beans, handler.method()).getMethodParameters()) {
            if (supports(parameter) && (calls == null || calls.exposure().type() != parameter.getParameterType())) {
                throw new DeclarationException(
                        handler.toString(),
                        "takes an exposed entity, but is not one of its operations",
                        "Name it \"<Entity>:<operation>\" at the entity's path, or take a record.");
            }
        }
        if (calls == null) {
            return null;
        }
        Class<?> view = Selection.of(handler.method(), handler.toString()).view();
        return takesRow(handler, calls) ? (call, chain) -> calls.operate(call, chain, view) : calls::authorize;
    }

    private static boolean takesRow(HandlerModel handler, EntityCalls<?> calls) {
        return List.of(handler.method().getParameterTypes())
                .contains(calls.exposure().type());
    }

    @Override
    public List<Input> inputs(ServiceModel service, String event) {
        EntityCalls<?> calls = owner(service.path(), event);
        HandlerModel handler = service.handlers().get(event);
        return calls == null || (handler != null && !takesRow(handler, calls))
                ? List.of()
                : calls.inputs(event.substring(calls.exposure().name().length() + 1));
    }

    @Override
    public Set<String> broadcasts(ServiceModel service) {
        return exposed.stream()
                .map(EntityCalls::exposure)
                .filter(exposure -> exposure.service().path().equals(service.path())
                        && exposure.declared().broadcast() != WsEntity.Broadcast.NONE)
                .flatMap(exposure ->
                        Stream.of(":created", ":updated", ":deleted").map(exposure.name()::concat))
                .collect(Collectors.toSet());
    }

    private @Nullable EntityCalls<?> owner(String path, String event) {
        return exposed.stream()
                .filter(calls -> calls.exposure().service().path().equals(path)
                        && event.startsWith(calls.exposure().name() + ":"))
                .findFirst()
                .orElse(null);
    }

    @Override
    public boolean supports(MethodParameter parameter) {
        return exposed.stream().anyMatch(calls -> calls.exposure().type() == parameter.getParameterType());
    }

    @Override
    public Object resolve(MethodParameter parameter, WsCall call) {
        return requireNonNull(owner(call.socket().path(), call.event())).require(call, true, false);
    }
}
