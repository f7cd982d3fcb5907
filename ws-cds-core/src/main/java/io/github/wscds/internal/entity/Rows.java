package io.github.wscds.internal.entity;

import static java.util.Objects.requireNonNull;

import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsEntity;
import io.github.wscds.spi.WsEntityHooks;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.persistence.criteria.CriteriaBuilder;
import jakarta.persistence.criteria.CriteriaQuery;
import jakarta.persistence.criteria.Order;
import jakarta.persistence.criteria.Predicate;
import jakarta.persistence.criteria.Root;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;

/** Finds the rows of one entity that a client may see. Every query goes through here, and so through its restrictions. */
final class Rows<T> {

    private static final Pattern SORT = Pattern.compile("\\s*(\\S+)(?:\\s+(asc|desc))?\\s*");
    private static final int MAX_ALTERNATIVES = 1000;

    private final Class<T> type;
    private final EntityManager manager;
    private final Shape shape;
    private final WsEntityHooks<T> hooks;
    private final Shape.@Nullable Field tenant;

    Rows(Class<T> type, EntityManager manager, Shape shape, WsEntityHooks<T> hooks) {
        this.type = type;
        this.manager = manager;
        this.shape = shape;
        this.hooks = hooks;
        this.tenant = shape.fields()
                .filter(field -> field.annotations().isPresent(WsEntity.Tenant.class))
                .findFirst()
                .orElse(null);
    }

    Shape.@Nullable Field tenant() {
        return tenant;
    }

    /** Reads the key from a client's data, by attribute name. */
    Map<String, Object> key(JsonNode data, boolean untyped) {
        Map<String, Object> key = new LinkedHashMap<>();
        for (Shape.Field field : shape.keys()) {
            String name = requireNonNull(field.wireName());
            Object value = data.hasNonNull(name) ? field.bind(data.get(name), untyped) : null;
            if (value == null) {
                throw new WsException(WsErrorCode.INVALID_ARGUMENT, "'" + name + "' is missing")
                        .detail(name, "is missing");
            }
            key.put(field.name(), value);
        }
        return key;
    }

    /**
     * Returns the row with a key.
     *
     * @param forUpdate whether to lock it. JPA writes whole rows, so two updates of different fields would undo each other.
     */
    Optional<T> find(Map<String, Object> key, WsSocket socket, boolean forUpdate) {
        CriteriaBuilder builder = manager.getCriteriaBuilder();
        CriteriaQuery<T> query = builder.createQuery(type);
        Root<T> root = query.from(type);
        List<Predicate> conditions = restrictions(root, query, socket);
        key.forEach((name, value) -> conditions.add(builder.equal(root.get(name), value)));
        return manager
                .createQuery(query.where(conditions))
                .setLockMode(forUpdate ? LockModeType.PESSIMISTIC_WRITE : LockModeType.NONE)
                .getResultList()
                .stream()
                .findFirst()
                .map(row -> type.cast(Proxies.unwrap(row)));
    }

    List<T> list(JsonNode request, WsSocket socket, boolean untyped, int maxPageSize) {
        CriteriaBuilder builder = manager.getCriteriaBuilder();
        CriteriaQuery<T> query = builder.createQuery(type);
        Root<T> root = query.from(type);
        List<Predicate> conditions = restrictions(root, query, socket);
        request.forEachEntry((name, value) -> {
            if (!Set.of("$orderby", "$top", "$skip").contains(name)) {
                conditions.add(matching(root, shape.comparable(name), value, untyped));
            }
        });
        List<Order> order = new ArrayList<>();
        for (String term : StringUtils.commaDelimitedListToStringArray(
                request.path("$orderby").asString(""))) {
            Matcher sort = SORT.matcher(term);
            String name =
                    shape.comparable(sort.matches() ? sort.group(1) : term).name();
            order.add("desc".equals(sort.group(2)) ? builder.desc(root.get(name)) : builder.asc(root.get(name)));
        }
        // The key comes last, so that pages neither overlap nor leave a row out.
        shape.keys().forEach(key -> order.add(builder.asc(root.get(key.name()))));
        return manager.createQuery(query.where(conditions).orderBy(order))
                .setFirstResult(number(request, "$skip", 0, Integer.MAX_VALUE))
                .setMaxResults(number(request, "$top", maxPageSize, maxPageSize))
                .getResultList();
    }

    private Predicate matching(Root<T> root, Shape.Field field, JsonNode value, boolean untyped) {
        if (value.isNull()) {
            return root.get(field.name()).isNull();
        }
        if (value.isArray() && value.size() > MAX_ALTERNATIVES) {
            throw new WsException(
                    WsErrorCode.INVALID_ARGUMENT, "A filter can have at most " + MAX_ALTERNATIVES + " values");
        }
        return root.get(field.name())
                .in((value.isArray() ? value.valueStream() : Stream.of(value))
                        .map(one -> field.bind(one, untyped))
                        .toList());
    }

    private static int number(JsonNode request, String name, int fallback, int max) {
        String text = request.has(name) ? request.get(name).asString("") : Integer.toString(fallback);
        if (!text.matches("\\d{1,10}") || Long.parseLong(text) > max) {
            throw new WsException(
                    WsErrorCode.INVALID_ARGUMENT, "'" + name + "' must be a whole number from 0 to " + max);
        }
        return Integer.parseInt(text);
    }

    private List<Predicate> restrictions(Root<T> root, CriteriaQuery<T> query, WsSocket socket) {
        CriteriaBuilder builder = manager.getCriteriaBuilder();
        List<Predicate> conditions = new ArrayList<>();
        Optional.ofNullable(hooks.restrict(socket).toPredicate(root, query, builder))
                .ifPresent(conditions::add);
        if (tenant != null && socket.tenant() != null) {
            conditions.add(builder.equal(root.get(tenant.name()), socket.tenant()));
        }
        return conditions;
    }
}
