package io.github.wscds.internal.format;

import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.SerializationConfig;

/** Turns what one method returns into trees, under its declared type and its view. */
public final class ResultWriter {

    private final Payloads payloads;
    private final ObjectWriter untyped;
    private final JavaType declared;
    private final boolean viewed;
    private final boolean needsType;
    private final Map<Class<?>, ObjectWriter> typed = new ConcurrentHashMap<>();

    ResultWriter(Payloads payloads, ObjectWriter writer, JavaType declared, @Nullable Class<?> view) {
        this.payloads = payloads;
        this.untyped = view == null ? writer : writer.withView(view);
        this.declared = declared;
        this.viewed = view != null;
        this.needsType = declared.getBindings().getTypeParameters().stream()
                .anyMatch(argument -> hasTypeIds(writer.getConfig(), argument));
    }

    /** Only type ids depend on the declared type. All else Jackson finds out from the value. */
    private static boolean hasTypeIds(SerializationConfig config, JavaType type) {
        return config.getAnnotationIntrospector()
                                .findPolymorphicTypeInfo(
                                        config,
                                        config.classIntrospectorInstance().introspectClassAnnotations(type))
                        != null
                || (type.isArrayType() && hasTypeIds(config, type.getContentType()))
                || type.getBindings().getTypeParameters().stream().anyMatch(argument -> hasTypeIds(config, argument));
    }

    /** Progress, an interceptor's result or an unchecked cast may hold other elements than the method declares. */
    private static boolean fits(@Nullable Object value, @Nullable JavaType type) {
        if (value == null || type == null) {
            return true;
        }
        if (value instanceof Map<?, ?> map && type.isMapLikeType()) {
            return type.getRawClass().isInstance(value)
                    && map.entrySet().stream()
                            .allMatch(entry -> fits(entry.getKey(), type.getKeyType())
                                    && fits(entry.getValue(), type.getContentType()));
        }
        return type.getRawClass().isInstance(value)
                && (!(value instanceof Collection<?> elements)
                        || elements.stream().allMatch(element -> fits(element, type.getContentType())));
    }

    /** Tells whether a tree may lack properties that its value has. */
    public boolean hasView() {
        return viewed;
    }

    /** Returns a tree that later changes to the value do not reach. */
    public JsonNode toTree(@Nullable Object value) {
        if (value == null || value instanceof JsonNode) {
            return payloads.toTree(value);
        }
        if (!needsType || !fits(value, declared)) {
            return viewed ? untyped.valueToTree(value) : payloads.toTree(value);
        }
        try {
            return typed.computeIfAbsent(value.getClass(), this::specialize).valueToTree(value);
        } catch (DatabindException | ClassCastException ex) {
            // What a generic class of the application holds could not be looked at beforehand.
            if (value instanceof Iterator<?> || value instanceof BaseStream<?, ?> || !isMismatch(ex)) {
                throw ex;
            }
            return untyped.valueToTree(value);
        }
    }

    private static boolean isMismatch(Throwable failure) {
        Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
        return cause instanceof ClassCastException || cause instanceof IllegalArgumentException;
    }

    /** The value's own class may have more properties than the declared one, or a serializer of its own. */
    private ObjectWriter specialize(Class<?> type) {
        try {
            return untyped.forType(untyped.typeFactory().constructSpecializedType(declared, type));
        } catch (IllegalArgumentException otherTypeArguments) {
            return untyped;
        }
    }
}
