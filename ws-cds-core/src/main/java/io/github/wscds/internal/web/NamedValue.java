package io.github.wscds.internal.web;

import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.ConversionNotSupportedException;
import org.springframework.beans.SimpleTypeConverter;
import org.springframework.beans.TypeMismatchException;
import org.springframework.core.MethodParameter;
import org.springframework.core.convert.ConversionService;
import org.springframework.util.Assert;

/**
 * A header, a cookie or the like that one parameter takes, under Spring MVC's rules for defaults and conversion.
 *
 * @param kind what it is, for an error message
 * @param fallback gives the annotation's default value, or is null if there is none
 */
record NamedValue(
        String kind,
        String name,
        boolean required,
        @Nullable Supplier<@Nullable Object> fallback,
        MethodParameter parameter,
        Supplier<ConversionService> conversions) {

    /** Returns the parameter's value for what was sent, which is null if nothing was. */
    @Nullable Object convert(@Nullable Object sent) {
        Object value = sent == null || (fallback != null && sent.equals("")) ? null : toParameter(sent);
        if (value != null) {
            return value;
        }
        if (fallback != null) {
            return toParameter(fallback.get());
        }
        if (required) {
            throw refusal("is missing");
        }
        return toParameter(parameter.getParameterType() == boolean.class ? Boolean.FALSE : null);
    }

    private @Nullable Object toParameter(@Nullable Object value) {
        Assert.state(
                value != null || !parameter.getParameterType().isPrimitive(),
                () -> "The optional " + kind + " '" + name
                        + "' is missing, and its parameter is primitive. Use the wrapper type, or a default value.");
        try {
            return converter(conversions.get()).convertIfNecessary(value, parameter.getParameterType(), parameter);
        } catch (ConversionNotSupportedException ex) {
            throw ex;
        } catch (TypeMismatchException ex) {
            throw refusal("is not valid");
        }
    }

    /** A converter must not be shared between threads. */
    static SimpleTypeConverter converter(ConversionService conversions) {
        SimpleTypeConverter converter = new SimpleTypeConverter();
        converter.setConversionService(conversions);
        return converter;
    }

    WsException refusal(String problem) {
        return new WsException(WsErrorCode.INVALID_ARGUMENT, "The " + kind + " '" + name + "' " + problem)
                .detail(name, problem);
    }
}
