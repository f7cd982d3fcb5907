package io.github.wscds.internal.entity;

import io.github.wscds.internal.format.Payloads;
import jakarta.persistence.EntityManager;
import jakarta.persistence.metamodel.ManagedType;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The shapes of one persistence unit, each worked out when it is first needed. */
final class Shapes {

    private final Map<Class<?>, ManagedType<?>> types = new HashMap<>();
    private final Map<Class<?>, Shape> shapes = new ConcurrentHashMap<>();
    private final Payloads payloads;

    Shapes(EntityManager manager, Payloads payloads) {
        manager.getMetamodel().getManagedTypes().forEach(type -> types.put(type.getJavaType(), type));
        this.payloads = payloads;
    }

    Payloads payloads() {
        return payloads;
    }

    /** Returns null for a class that JPA does not manage. */
    @Nullable Shape find(Class<?> type) {
        ManagedType<?> managed = types.get(type);
        return managed == null ? null : shapes.computeIfAbsent(type, key -> new Shape(managed, this));
    }
}
