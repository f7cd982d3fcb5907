package io.github.wscds.internal.handler;

import io.github.wscds.WsCall;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.internal.format.Binder;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** Where one parameter of a handler gets its value. */
sealed interface Argument {

    @Nullable Object resolve(WsCall call, boolean untyped);

    /** Returns what it reads from the data. */
    List<Input> inputs();

    /** From a source other than the data. */
    record Supplied(ParameterSource.Supply supply) implements Argument {

        @Override
        public @Nullable Object resolve(WsCall call, boolean untyped) {
            return supply.value().apply(call);
        }

        @Override
        public List<Input> inputs() {
            return supply.inputs();
        }
    }

    /** The {@code BindingResult} of the parameter before it, which the validator fills in. */
    record Violations() implements Argument {

        @Override
        public @Nullable Object resolve(WsCall call, boolean untyped) {
            return null;
        }

        @Override
        public List<Input> inputs() {
            return List.of();
        }
    }

    /** From the client's data. */
    sealed interface Bound extends Argument {

        Input input();

        /** Returns the field by which an error names it, or empty text. */
        String field(JsonNode data);

        @Override
        default List<Input> inputs() {
            return List.of(input());
        }
    }

    /**
     * From all of the data. No data counts as an empty object, so that the type's own rules decide.
     *
     * @param optional whether no data gives null, or an empty {@code Optional}, instead
     */
    record Whole(Input input, Binder binder, boolean optional) implements Bound {

        @Override
        public @Nullable Object resolve(WsCall call, boolean untyped) {
            JsonNode data = call.data();
            boolean none = data.isMissingNode() || data.isNull();
            if (none && optional) {
                return ResolvableType.forType(input.type()).toClass() == Optional.class ? Optional.empty() : null;
            }
            return binder.forValues(untyped).bind(none ? JsonNodeFactory.instance.objectNode() : data, "");
        }

        @Override
        public String field(JsonNode data) {
            return "";
        }
    }

    /**
     * From a field of the data.
     *
     * @param name the parameter's own, under which {@link Fields} has put the value
     * @param alone whether no other parameter reads the data, so that data without fields can only be meant for this one
     * @param pattern reads text in the pattern that the parameter declares, and gives null for any other value
     */
    record Named(Input input, String name, Binder binder, boolean alone, Function<JsonNode, @Nullable Object> pattern)
            implements Bound {

        @Override
        public @Nullable Object resolve(WsCall call, boolean untyped) {
            JsonNode data = call.data();
            boolean fields = data.isObject() || data.isNull() || data.isMissingNode();
            if (!fields && !alone) {
                throw new WsException(WsErrorCode.INVALID_ARGUMENT, "'data' must be an object");
            }
            JsonNode value = fields ? data.path(name) : data;
            if (value.isMissingNode()
                    && input.required()
                    && !(input.type() instanceof Class<?> type && type.isPrimitive())) {
                throw Binder.invalid(input.name(), "is missing");
            }
            Object parsed = pattern.apply(value);
            return parsed != null ? parsed : binder.forValues(untyped).bind(value, field(data));
        }

        @Override
        public String field(JsonNode data) {
            return name.equals(input.name()) || data.has(input.name()) || !data.has(name) ? input.name() : name;
        }
    }
}
