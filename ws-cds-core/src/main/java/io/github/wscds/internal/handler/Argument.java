package io.github.wscds.internal.handler;

import io.github.wscds.WsCall;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.internal.format.Binder;
import io.github.wscds.spi.WsArgumentResolver;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** Where one parameter of a handler gets its value. */
sealed interface Argument {

    @Nullable Object resolve(WsCall call, boolean untyped);

    /** From a resolver. */
    record Supplied(WsArgumentResolver resolver, MethodParameter parameter) implements Argument {

        @Override
        public @Nullable Object resolve(WsCall call, boolean untyped) {
            return resolver.resolve(parameter, call);
        }
    }

    /** From all of the data. No data counts as an empty object, so that the type's own rules decide. */
    record Whole(Binder binder) implements Argument {

        @Override
        public @Nullable Object resolve(WsCall call, boolean untyped) {
            JsonNode data = call.data();
            return binder.forValues(untyped)
                    .bind(data.isMissingNode() || data.isNull() ? JsonNodeFactory.instance.objectNode() : data, "");
        }
    }

    /**
     * From a field of the data.
     *
     * @param alone whether no other parameter reads the data, so that data without fields can only be meant for this one
     */
    record Named(String name, Binder binder, boolean alone) implements Argument {

        @Override
        public @Nullable Object resolve(WsCall call, boolean untyped) {
            JsonNode data = call.data();
            if (data.isObject() || data.isNull() || data.isMissingNode()) {
                return binder.forValues(untyped).bind(data.path(name), name);
            }
            if (!alone) {
                throw new WsException(WsErrorCode.INVALID_ARGUMENT, "'data' must be an object");
            }
            return binder.forValues(untyped).bind(data, name);
        }
    }
}
