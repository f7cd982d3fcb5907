package io.github.wscds.internal.entity;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.annotation.WsEntity;
import io.github.wscds.annotation.WsIgnore;
import io.github.wscds.internal.format.Binder;
import jakarta.persistence.CascadeType;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.Version;
import jakarta.persistence.metamodel.Attribute;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.ManagedType;
import jakarta.persistence.metamodel.SingularAttribute;
import java.beans.PropertyDescriptor;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.TypeVariable;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.data.util.DirectFieldAccessFallbackBeanWrapper;
import org.springframework.data.util.ProxyUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What clients see of an entity or an embeddable, and what they may write. It goes by the JPA metamodel and not by the
 * mapper, which would follow every lazy and cyclic association.
 */
final class Shape {

    private final Map<String, Field> all = new TreeMap<>();
    private final Shapes shapes;
    private final Class<?> javaType;

    Shape(ManagedType<?> type, Shapes shapes) {
        this.shapes = shapes;
        this.javaType = type.getJavaType();
        Map<String, String> wireNames = shapes.payloads().names().written(type.getJavaType());
        Set<Attribute<?, ?>> attributes = new HashSet<>(type.getAttributes());
        Set<String> keys = new HashSet<>();
        if (type instanceof EntityType<?> entity && !entity.hasSingleIdAttribute()) {
            entity.getIdClassAttributes().forEach(key -> keys.add(key.getName()));
            attributes.addAll(entity.getIdClassAttributes());
        }
        for (Attribute<?, ?> attribute : attributes) {
            String name = attribute.getName();
            java.lang.reflect.Field javaField = ReflectionUtils.findField(type.getJavaType(), name);
            PropertyDescriptor property = BeanUtils.getPropertyDescriptor(type.getJavaType(), name);
            Annotation[] declared = Stream.<@Nullable AnnotatedElement>of(
                            javaField, property == null ? null : property.getReadMethod())
                    .filter(Objects::nonNull)
                    .flatMap(element -> Stream.of(element.getAnnotations()))
                    .toArray(Annotation[]::new);
            MergedAnnotations annotations = MergedAnnotations.from(declared);
            boolean key =
                    keys.contains(name) || (attribute instanceof SingularAttribute<?, ?> singular && singular.isId());
            boolean hidden = annotations.isPresent(WsIgnore.class) || annotations.isPresent(WsEntity.Tenant.class);
            Binder binder = shapes.payloads()
                    .binder(
                            javaField != null && !(javaField.getGenericType() instanceof TypeVariable<?>)
                                    ? javaField.getGenericType()
                                    : attribute.getJavaType());
            all.put(name, new Field(attribute, hidden ? null : wireNames.get(name), annotations, key, binder));
        }
    }

    Stream<Field> fields() {
        return all.values().stream();
    }

    List<Field> keys() {
        return fields().filter(Field::key).toList();
    }

    /** A hidden attribute is refused like one that does not exist, or its values could be found by trying them. */
    Field comparable(String wireName) {
        return fields().filter(
                        field -> wireName.equals(field.wireName()) && field.is(Attribute.PersistentAttributeType.BASIC))
                .findFirst()
                .orElseThrow(() -> new WsException(
                        WsErrorCode.INVALID_ARGUMENT,
                        "There is no field '" + StringUtils.truncate(wireName) + "' to filter or sort by"));
    }

    ObjectNode keyOf(Object entity) {
        ObjectNode key = JsonNodeFactory.instance.objectNode();
        keys().forEach(field -> key.set(
                requireNonNullElse(field.wireName(), field.name()),
                shapes.payloads().toTree(field.get(entity))));
        return key;
    }

    /**
     * Returns what a client sees. An associated entity shows as its key, and a collection of them not at all.
     *
     * @param above null, or what includes the children that the entity owns
     */
    ObjectNode read(Object entity, @Nullable Descent above) {
        ObjectNode row = JsonNodeFactory.instance.objectNode();
        for (Field field : all.values()) {
            boolean descends = above != null && field.isComposition();
            if (field.wireName() != null
                    && (descends
                            || !field.attribute().isAssociation()
                            || !field.attribute().isCollection())) {
                row.set(field.wireName(), readValue(field, field.get(entity), descends ? above : null));
            }
        }
        return row;
    }

    /** Returns what a client sees under a Jackson view, or under none. */
    ObjectNode readView(Object entity, @Nullable Class<?> view) {
        ObjectNode row = read(entity, null);
        if (view != null) {
            row.retain(shapes.payloads().names().written(javaType, view).values());
            fields().filter(field ->
                            !field.attribute().isAssociation() && field.wireName() != null && row.has(field.wireName()))
                    .forEach(field -> {
                        Object value = field.get(entity);
                        Shape embedded = value == null ? null : shapes.find(value.getClass());
                        row.set(
                                requireNonNull(field.wireName()),
                                value != null && embedded != null
                                        ? embedded.readView(value, view)
                                        : shapes.payloads()
                                                .writer(Object.class, view)
                                                .toTree(value));
                    });
        }
        return row;
    }

    private JsonNode readValue(Field field, @Nullable Object value, @Nullable Descent above) {
        if (value instanceof Map<?, ?> map && field.attribute().isAssociation()) {
            return readValue(field, map.values(), above);
        }
        if (value instanceof Collection<?> elements && field.attribute().isCollection()) {
            return JsonNodeFactory.instance
                    .arrayNode()
                    .addAll(elements.stream()
                            .filter(element -> above == null || above.visible().test(element))
                            .map(element -> readValue(field, element, above))
                            .toList());
        }
        boolean plainElement =
                field.attribute().isCollection() && !field.attribute().isAssociation();
        Shape target = value == null || plainElement ? null : shapes.find(ProxyUtils.getUserClass(value));
        if (value == null || target == null) {
            return shapes.payloads().toTree(value);
        }
        if (!field.attribute().isAssociation()) {
            return target.read(value, null);
        }
        if (above != null && !above.visible().test(value)) {
            return NullNode.getInstance();
        }
        return above != null && above.passed().add(Proxies.unwrap(value))
                ? target.read(value, above)
                : target.keyOf(value);
    }

    /** Sets the fields that were sent and may be written. The others are ignored, so that a client can send back what it read. */
    void write(Object entity, JsonNode data, boolean untyped) {
        for (Field field : all.values()) {
            JsonNode value = field.isWritable() ? data.get(field.wireName()) : null;
            if (value == null) {
                continue;
            }
            field.set(entity, merge(field, field.get(entity), value, untyped));
        }
    }

    /** An embedded value keeps the parts that were not sent, and those that clients may not write. */
    private @Nullable Object merge(Field field, @Nullable Object present, JsonNode value, boolean untyped) {
        Class<?> type = field.attribute().getJavaType();
        Shape embedded = field.is(Attribute.PersistentAttributeType.EMBEDDED) ? shapes.find(type) : null;
        if (embedded == null || !(value.isObject() || value.isNull())) {
            return field.bind(value, untyped);
        }
        if (value.isNull()) {
            if (present != null && !embedded.fields().allMatch(Field::isWritable)) {
                throw new WsException(
                        WsErrorCode.INVALID_ARGUMENT, "'" + field.wireName() + "' cannot be cleared as a whole");
            }
            return null;
        }
        if (!type.isRecord()) {
            Object part = requireNonNullElseGet(present, () -> BeanUtils.instantiateClass(type));
            embedded.write(part, value, untyped);
            return part;
        }
        @Nullable Object[] components = new Object[type.getRecordComponents().length];
        for (int i = 0; i < components.length; i++) {
            Field part = embedded.all.get(type.getRecordComponents()[i].getName());
            Object old = present == null || part == null ? null : part.get(present);
            components[i] = part != null && part.isWritable() && value.has(part.wireName())
                    ? merge(part, old, value.get(part.wireName()), untyped)
                    : old;
        }
        return BeanUtils.instantiateClass(BeanUtils.getResolvableConstructor(type), components);
    }

    /** Returns the values that clients do not see, to tell whether they have changed. */
    List<JsonNode> hidden(Object entity) {
        return fields().filter(field -> field.wireName() == null && field.is(Attribute.PersistentAttributeType.BASIC))
                .map(field -> shapes.payloads().toTree(field.get(entity)))
                .toList();
    }

    /** Tells whether a row of any type belongs to a tenant, or to none. */
    boolean isOfTenant(Object row, @Nullable String tenant) {
        return tenant == null
                || requireNonNull(shapes.find(ProxyUtils.getUserClass(row)))
                        .fields()
                        .filter(field -> field.annotations().isPresent(WsEntity.Tenant.class))
                        .map(field -> Optional.ofNullable(field.get(row)))
                        .allMatch(owner -> owner.orElse(tenant).equals(tenant));
    }

    /**
     * One attribute.
     *
     * @param wireName its name for clients, or null if they do not see it
     */
    record Field(
            Attribute<?, ?> attribute,
            @Nullable String wireName,
            MergedAnnotations annotations,
            boolean key,
            Binder binder) {

        String name() {
            return attribute.getName();
        }

        boolean is(Attribute.PersistentAttributeType kind) {
            return attribute.getPersistentAttributeType() == kind;
        }

        boolean isVersion() {
            return annotations.isPresent(Version.class);
        }

        /** Writing an association could tie a row to one that the client may not see. */
        boolean isWritable() {
            boolean readOnly = annotations.isPresent(WsEntity.ReadOnly.class)
                    || annotations
                            .get(JsonProperty.class)
                            .getValue("access")
                            .orElse("")
                            .equals(JsonProperty.Access.READ_ONLY)
                    || annotations.stream().anyMatch(annotation -> annotation
                            .getType()
                            .getSimpleName()
                            .matches("Created(By|Date)|LastModified(By|Date)|TenantId"));
            return wireName != null && !key && !isVersion() && !attribute.isAssociation() && !readOnly;
        }

        /** Tells whether the associated rows live and die with their owner. */
        boolean isComposition() {
            return Stream.of(annotations.get(OneToMany.class), annotations.get(OneToOne.class))
                    .filter(MergedAnnotation::isPresent)
                    .anyMatch(owned -> owned.getBoolean("orphanRemoval")
                            || !Collections.disjoint(
                                    List.of(owned.getEnumArray("cascade", CascadeType.class)),
                                    Set.of(CascadeType.ALL, CascadeType.REMOVE)));
        }

        @Nullable Object bind(JsonNode value, boolean untyped) {
            return binder.forValues(untyped).bind(value, requireNonNullElse(wireName, name()));
        }

        @Nullable Object get(Object entity) {
            return new DirectFieldAccessFallbackBeanWrapper(Proxies.unwrap(entity)).getPropertyValue(name());
        }

        void set(Object entity, @Nullable Object value) {
            new DirectFieldAccessFallbackBeanWrapper(entity).setPropertyValue(name(), value);
        }
    }
}
