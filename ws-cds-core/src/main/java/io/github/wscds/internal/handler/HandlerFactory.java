package io.github.wscds.internal.handler;

import io.github.wscds.WsCall;
import io.github.wscds.WsFacade;
import io.github.wscds.internal.format.Binder;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.model.FormatAttribute;
import io.github.wscds.internal.model.HandlerModel;
import io.github.wscds.spi.WsArgumentResolver;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.MethodParameter;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.method.HandlerMethod;

/** Works out once, at startup, how a handler method is called. */
public final class HandlerFactory {

    private final ConfigurableListableBeanFactory beans;
    private final Payloads payloads;
    private final ArgumentValidator validator;
    private final List<WsArgumentResolver> resolvers;

    public HandlerFactory(
            ConfigurableListableBeanFactory beans,
            Payloads payloads,
            ArgumentValidator validator,
            List<WsArgumentResolver> resolvers) {
        this.beans = beans;
        this.payloads = payloads;
        this.validator = validator;
        this.resolvers =
                Stream.concat(resolvers.stream(), BuiltInResolvers.ALL.stream()).toList();
    }

    public Handler create(HandlerModel model) {
        String name = model.bean().name();
        Supplier<Object> lookup = () -> beans.getBean(name);
        Supplier<Object> bean = beans.isSingleton(name) ? SingletonSupplier.of(lookup)::obtain : lookup;
        Fields fields = new Fields(FormatAttribute.fixed(model.method(), model.toString()));
        return new Handler(model, bean, invocable(model, bean.get()), arguments(model, fields), fields, validator);
    }

    /** Returns a consumer of calls that binds and validates all of the data, for a listener that is added at run time. */
    public <T> BiConsumer<WsCall, Boolean> listener(Class<T> type, Consumer<? super T> listener) {
        Binder binder = payloads.binder(type);
        Argument argument = takesAllData(type) ? new Argument.Whole(binder) : null;
        return (call, untyped) -> {
            @SuppressWarnings("unchecked") // Class.cast() would refuse the box of a primitive type.
            T payload = (T)
                    (argument != null
                            ? argument.resolve(call, untyped)
                            : binder.forValues(untyped).bind(call.data(), ""));
            validator.validate(payload);
            listener.accept(payload);
        };
    }

    private static Method invocable(HandlerModel model, Object bean) {
        if (AopUtils.isCglibProxy(bean) && Modifier.isFinal(model.method().getModifiers())) {
            throw new DeclarationException(
                    model.toString(), "is final, so the bean's proxy cannot pass it on", "Remove 'final'.");
        }
        try {
            Method method = AopUtils.selectInvocableMethod(model.method(), bean.getClass());
            ReflectionUtils.makeAccessible(method);
            return method;
        } catch (IllegalStateException ex) {
            throw new DeclarationException(
                    model.toString(),
                    "is not part of the interfaces that the bean's proxy implements",
                    "Declare it in one of them, or proxy the class (spring.aop.proxy-target-class=true).");
        }
    }

    private List<Argument> arguments(HandlerModel model, Fields fields) {
        HandlerMethod method = new HandlerMethod(model.bean().name(), beans, model.method());
        List<MethodParameter> parameters = List.of(method.getMethodParameters());
        parameters.forEach(parameter -> parameter.initParameterNameDiscovery(new DefaultParameterNameDiscoverer()));
        boolean alone = parameters.stream()
                        .filter(parameter -> resolver(parameter) == null)
                        .count()
                == 1;
        return parameters.stream()
                .map(parameter -> argument(model, parameter, alone, fields))
                .toList();
    }

    private Argument argument(HandlerModel model, MethodParameter parameter, boolean alone, Fields fields) {
        WsArgumentResolver resolver = resolver(parameter);
        if (resolver != null) {
            return new Argument.Supplied(resolver, parameter);
        }
        Binder binder = payloads.binder(GenericTypeResolver.resolveType(
                parameter.getGenericParameterType(), model.bean().type()));
        Class<?> type = parameter.getParameterType();
        if (type.getName().startsWith("jakarta.")
                || type.getName().startsWith("org.springframework.web.")
                || type == WsFacade.class) {
            throw new DeclarationException(
                    model.toString(),
                    "has a parameter of type " + type.getSimpleName() + ", which a client cannot send",
                    "Take WsSocket or WsHandshake instead, inject it into the bean, or add a WsArgumentResolver.");
        }
        if (alone && takesAllData(type)) {
            fields.addWhole(
                    type,
                    FormatAttribute.dynamic(parameter.getParameterAnnotations(), "data", model.toString()),
                    payloads,
                    model.toString());
            return new Argument.Whole(binder);
        }
        String name = parameter.getParameterName();
        if (name == null) {
            throw new DeclarationException(
                    model.toString(),
                    "was compiled without parameter names",
                    "Compile with -parameters, or take a single record.");
        }
        fields.add(name, type, FormatAttribute.dynamic(parameter.getParameterAnnotations(), name, model.toString()));
        return new Argument.Named(name, binder, alone);
    }

    private static boolean takesAllData(Class<?> type) {
        return !BeanUtils.isSimpleProperty(type)
                && !type.isArray()
                && !Collection.class.isAssignableFrom(type)
                && type != Optional.class;
    }

    private @Nullable WsArgumentResolver resolver(MethodParameter parameter) {
        return resolvers.stream()
                .filter(resolver -> resolver.supports(parameter))
                .findFirst()
                .orElse(null);
    }
}
