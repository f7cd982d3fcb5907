package io.github.wscds.internal.entity;

import static java.util.Objects.requireNonNull;

import io.github.wscds.WsCall;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.WsInterceptor;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsEntity;
import io.github.wscds.internal.handler.Input;
import io.github.wscds.internal.handler.RouteSource;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.spi.WsEntityHooks;
import jakarta.persistence.GeneratedValue;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.http.ResponseEntity;
import org.springframework.util.ObjectUtils;
import tools.jackson.databind.JsonNode;

/** The calls of one exposed entity. */
final class EntityCalls<T> {

    private final Exposure<T> exposure;
    private final WsEntity declared;
    private final Shape shape;
    private final Rows<T> rows;
    private final List<EntityCalls<?>> all;
    private final Announcer<T> announcer;

    EntityCalls(Exposure<T> exposure, Shape shape, List<EntityCalls<?>> all) {
        this.all = all;
        this.exposure = exposure;
        this.declared = exposure.declared();
        this.shape = shape;
        this.rows = new Rows<>(exposure.type(), exposure.manager(), shape, exposure.hooks());
        this.announcer = new Announcer<>(declared, exposure.name(), exposure.service(), shape, exposure.hooks());
    }

    Exposure<T> exposure() {
        return exposure;
    }

    void check(boolean tenants, String place) {
        if (tenants && rows.tenant() == null && !declared.sharedByTenants()) {
            throw new DeclarationException(
                    place,
                    "would show every tenant's rows to all",
                    "Mark the tenant's attribute with @WsEntity.Tenant, or set sharedByTenants = true.");
        }
        if (shape.keys().stream()
                        .anyMatch(
                                key -> key.wireName() == null || key.attribute().isAssociation())
                || declared.maxPageSize() < 1) {
            throw new DeclarationException(
                    place,
                    "has a key that clients cannot send, or no page size",
                    "Give each key attribute a getter and a plain type, and keep maxPageSize positive.");
        }
        announcer.check(exposure.type(), place);
    }

    Map<String, RouteSource.Action> actions() {
        String[] none = {};
        String prefix = exposure.name() + ":";
        return Map.of(
                prefix + "create", guarded(declared.create(), this::create),
                prefix + "read", guarded(none, (call, untyped) -> shape.read(require(call, untyped, false), null)),
                prefix + "readDeep", guarded(none, this::readDeep),
                prefix + "update", guarded(declared.update(), this::update),
                prefix + "delete", guarded(declared.delete(), this::delete),
                prefix + "list", guarded(none, this::list));
    }

    /** Returns the fields that a call takes: the key, and for a create or an update what may be written. */
    List<Input> inputs(String operation) {
        boolean creates = operation.equals("create");
        List<Input> inputs = new ArrayList<>();
        shape.fields().forEach(field -> {
            boolean key = field.key()
                    && !operation.equals("list")
                    && !(creates && field.annotations().isPresent(GeneratedValue.class));
            if (key || (field.isWritable() && (creates || operation.equals("update")))) {
                // A hook or a default may supply any other field.
                inputs.add(new Input(
                        requireNonNull(field.wireName()),
                        field.attribute().getJavaType(),
                        key && !creates,
                        true,
                        field.annotations().stream()
                                .map(MergedAnnotation::synthesize)
                                .toList()));
            }
        });
        return inputs;
    }

    private RouteSource.Action guarded(String[] roles, RouteSource.Action action) {
        return (call, untyped) -> {
            requireRoles(roles, call);
            if (!call.data().isObject() && !call.data().isNull() && !call.data().isMissingNode()) {
                throw new WsException(WsErrorCode.INVALID_ARGUMENT, "'data' must be an object");
            }
            try {
                return exposure.transactions()
                        .execute(status -> Optional.ofNullable(action.run(call, untyped)))
                        .orElse(null);
            } catch (RuntimeException ex) {
                throw DatabaseErrors.translate(ex);
            }
        };
    }

    private Object create(WsCall call, boolean untyped) {
        T entity = BeanUtils.instantiateClass(exposure.type());
        for (Shape.Field key : shape.keys()) {
            JsonNode value = call.data().path(requireNonNull(key.wireName()));
            if (!key.annotations().isPresent(GeneratedValue.class) && !value.isMissingNode()) {
                key.set(entity, key.bind(value, untyped));
            }
        }
        shape.write(entity, call.data(), untyped);
        if (rows.tenant() != null) {
            requireNonNull(rows.tenant()).set(entity, call.socket().tenant());
        }
        prepare(WsEntityHooks.Change.CREATE, entity, call);
        shape.keys().stream()
                .filter(key -> key.get(entity) == null && !key.annotations().isPresent(GeneratedValue.class))
                .findAny()
                .ifPresent(key -> {
                    throw new WsException(WsErrorCode.INVALID_ARGUMENT, "'" + key.wireName() + "' is missing");
                });
        // Not the repository's save(), which merges into a row that has this key.
        exposure.manager().persist(entity);
        return finish(WsEntityHooks.Change.CREATE, entity, call);
    }

    private Object readDeep(WsCall call, boolean untyped) {
        T entity = require(call, untyped, false);
        return shape.read(entity, Descent.from(entity, child -> isVisible(child, call.socket())));
    }

    /** A child that is exposed itself keeps its own rules. */
    private boolean isVisible(Object child, WsSocket socket) {
        List<EntityCalls<?>> exposing = all.stream()
                .filter(calls -> calls.exposure.type().isInstance(child))
                .toList();
        return exposing.isEmpty()
                ? shape.isOfTenant(child, socket.tenant())
                : exposing.stream()
                        .anyMatch(calls -> hasAny(calls.declared.read(), socket) && calls.isInReach(child, socket));
    }

    private boolean isInReach(Object row, WsSocket socket) {
        Map<String, Object> key = shape.keys().stream()
                .collect(Collectors.toMap(Shape.Field::name, field -> requireNonNull(field.get(row))));
        return rows.find(key, socket, false).isPresent();
    }

    private List<Object> snapshot(T entity) {
        return List.of(shape.read(entity, Descent.from(entity, child -> true)), shape.hidden(entity));
    }

    /** Guards an operation that takes no row. */
    @Nullable Object authorize(WsCall call, WsInterceptor.Chain handler) throws Exception {
        requireRoles(declared.update(), call);
        return handler.proceed();
    }

    private void requireRoles(String[] roles, WsCall call) {
        if (!hasAny(declared.read(), call.socket()) || !hasAny(roles, call.socket())) {
            throw new WsException(WsErrorCode.PERMISSION_DENIED, "Access denied");
        }
    }

    private static boolean hasAny(String[] roles, WsSocket socket) {
        return roles.length == 0 || Stream.of(roles).anyMatch(socket::hasRole);
    }

    private Object update(WsCall call, boolean untyped) {
        T entity = require(call, untyped, true);
        shape.write(entity, call.data(), untyped);
        prepare(WsEntityHooks.Change.UPDATE, entity, call);
        return finish(WsEntityHooks.Change.UPDATE, entity, call);
    }

    private Object delete(WsCall call, boolean untyped) {
        T entity = require(call, untyped, true);
        exposure.hooks().before(WsEntityHooks.Change.DELETE, entity, call);
        announcer.announce(WsEntityHooks.Change.DELETE, entity, call.socket());
        exposure.repository().delete(entity);
        exposure.manager().flush();
        exposure.hooks().after(WsEntityHooks.Change.DELETE, entity, call);
        return shape.keyOf(entity);
    }

    private Object list(WsCall call, boolean untyped) {
        return rows.list(call.data(), call.socket(), untyped, declared.maxPageSize()).stream()
                .map(row -> shape.read(row, null))
                .toList();
    }

    /** Runs a bound operation. Its key may have come as text, whatever the format. */
    @Nullable Object operate(WsCall call, WsInterceptor.Chain handler, @Nullable Class<?> view) {
        return guarded(declared.update(), (same, untyped) -> {
                    T entity = require(call, true, true);
                    List<Object> before = snapshot(entity);
                    Object result;
                    try {
                        result = handler.proceed();
                    } catch (Exception ex) {
                        throw ex instanceof RuntimeException unchecked
                                ? unchecked
                                : new UndeclaredThrowableException(ex);
                    }
                    if (!snapshot(entity).equals(before)) {
                        prepare(WsEntityHooks.Change.UPDATE, entity, call);
                        finish(WsEntityHooks.Change.UPDATE, entity, call);
                    } else {
                        requireInReach(entity, call);
                    }
                    return asRow(result, view);
                })
                .run(call, true);
    }

    /** The mapper would write the attributes that clients do not see, such as the tenant. */
    private @Nullable Object asRow(@Nullable Object result, @Nullable Class<?> view) {
        if (result instanceof ResponseEntity<?> response) {
            return ResponseEntity.status(response.getStatusCode())
                    .headers(response.getHeaders())
                    .body(asRow(response.getBody(), view));
        }
        Object value = ObjectUtils.unwrapOptional(result);
        return value != null && exposure.type().isInstance(value) ? shape.readView(value, view) : result;
    }

    T require(WsCall call, boolean untyped, boolean forUpdate) {
        T entity = rows.find(rows.key(call.data(), untyped), call.socket(), forUpdate)
                .orElseThrow(() -> new WsException(WsErrorCode.NOT_FOUND, "There is no such " + exposure.name()));
        boolean stale = forUpdate
                && shape.fields()
                        .filter(field -> field.isVersion()
                                && field.wireName() != null
                                && call.data().hasNonNull(field.wireName()))
                        .anyMatch(version -> !Objects.equals(
                                version.bind(call.data().get(version.wireName()), untyped), version.get(entity)));
        if (stale) {
            throw DatabaseErrors.stale();
        }
        return entity;
    }

    private void requireInReach(T entity, WsCall call) {
        exposure.manager().flush();
        if (!isInReach(entity, call.socket())) {
            throw new WsException(
                    WsErrorCode.PERMISSION_DENIED, "The " + exposure.name() + " would be out of this user's reach");
        }
    }

    private void prepare(WsEntityHooks.Change change, T entity, WsCall call) {
        exposure.hooks().before(change, entity, call);
        exposure.validator().validate(entity);
    }

    private JsonNode finish(WsEntityHooks.Change change, T entity, WsCall call) {
        exposure.repository().save(entity);
        requireInReach(entity, call);
        exposure.hooks().after(change, entity, call);
        announcer.announce(change, entity, call.socket());
        return shape.read(entity, null);
    }
}
