package io.github.wscds.internal.handler;

import io.github.wscds.WsCall;
import io.github.wscds.spi.WsArgumentResolver;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;

/** Supplies a kind of handler parameter, so that it is not bound from the client's data. Sources are asked in order, at startup. */
@FunctionalInterface
public interface ParameterSource {

    /**
     * Returns how a parameter gets its value, or null to leave it to the next source.
     *
     * @param place the handler, for the start of an error message
     * @throws DeclarationException if the parameter is of this kind, but cannot be supplied
     */
    @Nullable Supply prepare(MethodParameter parameter, String place);

    static ParameterSource of(WsArgumentResolver resolver) {
        return (parameter, place) -> resolver.supports(parameter)
                ? new Supply(call -> resolver.resolve(parameter, call), List.of(), false)
                : null;
    }

    /**
     * How one parameter gets its value.
     *
     * @param value runs for each call, on the handler's thread
     * @param inputs the fields of the data that it reads
     * @param boundBefore whether release 0.1 bound such a parameter from the data, so that its clients wrap the handler's
     *     object in a field
     */
    record Supply(Function<WsCall, @Nullable Object> value, List<Input> inputs, boolean boundBefore) {

        /** Returns the supply of a parameter that release 0.1 took from the data. */
        public static Supply of(Function<WsCall, @Nullable Object> value) {
            return new Supply(value, List.of(), true);
        }
    }
}
