package io.github.wscds.internal.handler;

import io.github.wscds.WsCall;
import io.github.wscds.internal.model.HandlerModel;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.validation.annotation.Validated;

/** A handler that is ready to be called. */
public final class Handler {

    private final HandlerModel model;
    private final Supplier<Object> bean;
    private final Method invocable;
    private final List<Argument> arguments;
    private final Fields fields;
    private final Returns returns;
    private final Class<?>[] groups;
    private final ArgumentValidator validator;

    Handler(
            HandlerModel model,
            Supplier<Object> bean,
            Method invocable,
            List<Argument> arguments,
            Fields fields,
            Returns returns,
            ArgumentValidator validator) {
        this.returns = returns;
        Validated validated = Optional.ofNullable(
                        AnnotatedElementUtils.findMergedAnnotation(model.method(), Validated.class))
                .orElseGet(() ->
                        AnnotatedElementUtils.findMergedAnnotation(model.bean().type(), Validated.class));
        this.groups = validated == null ? new Class<?>[0] : validated.value();
        this.fields = fields;
        this.model = model;
        this.bean = bean;
        this.invocable = invocable;
        this.arguments = arguments;
        this.validator = validator;
    }

    public HandlerModel model() {
        return model;
    }

    /** Returns what it reads from the data. */
    public List<Input> inputs() {
        return arguments.stream()
                .flatMap(argument -> argument.inputs().stream())
                .toList();
    }

    public Returns returns() {
        return returns;
    }

    public Fields fields() {
        return fields;
    }

    /**
     * Calls the method, and throws whatever it throws.
     *
     * @param untyped whether numbers and booleans may have come as text
     */
    public @Nullable Object invoke(WsCall call, boolean untyped) throws Exception {
        @Nullable Object[] values = new Object[arguments.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = arguments.get(i).resolve(call, untyped);
        }
        Object target = bean.get();
        validator.validate(target, model.method(), groups, arguments, values, call.data());
        try {
            return invocable.invoke(target, values);
        } catch (InvocationTargetException ex) {
            ReflectionUtils.rethrowException(ex.getTargetException());
            throw ex;
        }
    }
}
