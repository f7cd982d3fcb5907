package io.github.wscds.internal.format;

import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.NullNode;

/** Binds trees to one type, and says what is wrong in a client's terms, without any class name. */
public final class Binder {

    private final ObjectReader reader;

    private final Supplier<ObjectReader> converting;

    private final boolean held;

    /** If the value is held, the readers are for a {@link ParameterAsProperty.Holder} of it. */
    Binder(ObjectReader reader, Supplier<ObjectReader> converting, boolean held) {
        this.held = held;
        this.reader = reader;
        this.converting = converting;
    }

    /** For a format that has nothing but text, returns a binder that also takes numbers and booleans as text. */
    public Binder forValues(boolean untyped) {
        return untyped ? new Binder(converting.get(), converting, held) : this;
    }

    /**
     * Binds a value. A missing one counts as null.
     *
     * @param field the name of the value within the event's data, or empty text if it is all of it
     * @throws WsException with {@code INVALID_ARGUMENT} if the value does not fit
     */
    public @Nullable Object bind(JsonNode value, String field) {
        JsonNode present = value.isMissingNode() ? NullNode.getInstance() : value;
        try {
            return held
                    ? reader.<ParameterAsProperty.Holder<?>>readValue(
                                    JsonNodeFactory.instance.objectNode().set(ParameterAsProperty.NAME, present))
                            .value
                    : reader.readValue(present);
        } catch (InvalidDefinitionException ex) {
            throw ex;
        } catch (JacksonException ex) {
            if (ex.getCause() instanceof WsException refusal) {
                throw refusal;
            }
            throw invalid(path(field, ex), problem(ex));
        }
    }

    /** Returns the error for a field of the data, with the problem in its message and in its details. */
    public static WsException invalid(String field, String problem) {
        return new WsException(WsErrorCode.INVALID_ARGUMENT, "'" + field + "' " + problem).detail(field, problem);
    }

    /** Tells whether Jackson has any way to create the type from an object. */
    public boolean canCreate() {
        try {
            reader.readValue(JsonNodeFactory.instance.objectNode());
            return true;
        } catch (RuntimeException ex) {
            return !(ex instanceof InvalidDefinitionException);
        }
    }

    private String path(String field, JacksonException failure) {
        StringBuilder path = new StringBuilder(field);
        for (JacksonException.Reference step :
                failure.getPath().stream().skip(held ? 1 : 0).toList()) {
            if (step.getPropertyName() == null) {
                path.append('[').append(step.getIndex()).append(']');
            } else {
                path.append(path.isEmpty() ? "" : ".").append(step.getPropertyName());
            }
        }
        return path.isEmpty() ? "data" : path.toString();
    }

    private static String problem(JacksonException failure) {
        if (failure instanceof InputCoercionException) {
            return "is out of range";
        }
        if (!(failure instanceof MismatchedInputException mismatch) || mismatch.getTargetType() == null) {
            return "is not valid";
        }
        Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(mismatch.getTargetType());
        if (type == Boolean.class) {
            return "must be true or false";
        }
        if (Number.class.isAssignableFrom(type)) {
            boolean fraction = type == Double.class || type == Float.class || type == BigDecimal.class;
            return fraction ? "must be a number" : "must be a whole number";
        }
        if (type == String.class) {
            return "must be a string";
        }
        if (type.isArray() || Collection.class.isAssignableFrom(type)) {
            return "must be an array";
        }
        return type.isRecord() || Map.class.isAssignableFrom(type) ? "must be an object" : "is not valid";
    }
}
