package io.github.wscds.spi;

import io.github.wscds.WsCall;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;

/**
 * Supplies handler parameters that do not come from the event's data. Beans of this type are asked in their order, before
 * the built-in resolvers.
 */
public interface WsArgumentResolver {

    /** Tells whether this resolver supplies the parameter. This is asked once, at startup. */
    boolean supports(MethodParameter parameter);

    /** Returns the argument for one call. An exception is treated as the handler's. */
    @Nullable Object resolve(MethodParameter parameter, WsCall call);
}
