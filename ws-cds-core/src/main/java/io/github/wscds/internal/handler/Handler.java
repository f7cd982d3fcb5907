package io.github.wscds.internal.handler;

import io.github.wscds.WsCall;
import io.github.wscds.internal.model.HandlerModel;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.GenericTypeResolver;
import org.springframework.util.ReflectionUtils;

/** A handler that is ready to be called. */
public final class Handler {

    private final HandlerModel model;
    private final Supplier<Object> bean;
    private final Method invocable;
    private final List<Argument> arguments;
    private final Fields fields;
    private final ArgumentValidator validator;

    Handler(
            HandlerModel model,
            Supplier<Object> bean,
            Method invocable,
            List<Argument> arguments,
            Fields fields,
            ArgumentValidator validator) {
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
        List<Input> inputs = new ArrayList<>();
        for (int i = 0; i < arguments.size(); i++) {
            if (!(arguments.get(i) instanceof Argument.Supplied)) {
                Type type = GenericTypeResolver.resolveType(
                        model.method().getGenericParameterTypes()[i],
                        model.bean().type());
                inputs.add(new Input(
                        arguments.get(i) instanceof Argument.Named named ? named.name() : "",
                        type,
                        model.method().getParameterTypes()[i].isPrimitive(),
                        false,
                        List.of(model.method().getParameterAnnotations()[i])));
            }
        }
        return inputs;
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
        validator.validate(target, model.method(), arguments, values);
        try {
            return invocable.invoke(target, values);
        } catch (InvocationTargetException ex) {
            ReflectionUtils.rethrowException(ex.getTargetException());
            throw ex;
        }
    }
}
