package io.github.wscds.internal.handler;

import io.github.wscds.WsCall;
import io.github.wscds.internal.format.Binder;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.model.FormatAttribute;
import io.github.wscds.internal.model.HandlerModel;
import io.github.wscds.internal.model.Placeholders;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.MethodParameter;
import org.springframework.core.convert.ConversionService;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.validation.BindingResult;
import org.springframework.validation.Errors;
import org.springframework.web.method.HandlerMethod;
import tools.jackson.databind.JsonNode;

/** Works out once, at startup, how a handler method is called. */
public final class HandlerFactory {

    private static final Log logger = LogFactory.getLog(HandlerFactory.class);

    private final ConfigurableListableBeanFactory beans;
    private final Payloads payloads;
    private final Placeholders placeholders;
    private final ArgumentValidator validator;
    private final List<ParameterSource> sources;
    private final Supplier<ConversionService> conversions;

    public HandlerFactory(
            ConfigurableListableBeanFactory beans,
            Payloads payloads,
            Placeholders placeholders,
            ArgumentValidator validator,
            List<ParameterSource> sources,
            Supplier<ConversionService> conversions) {
        this.beans = beans;
        this.payloads = payloads;
        this.placeholders = placeholders;
        this.validator = validator;
        this.sources = sources;
        this.conversions = conversions;
    }

    public Handler create(HandlerModel model) {
        String name = model.bean().name();
        Supplier<Object> lookup = () -> beans.getBean(name);
        Supplier<Object> bean = beans.isSingleton(name) ? SingletonSupplier.of(lookup)::obtain : lookup;
        Fields fields = new Fields(FormatAttribute.fixed(model.method(), placeholders, model.toString()));
        Returns returns = Returns.of(model.method(), model.bean(), payloads);
        if (returns.streams() && model.broadcast() != null) {
            logger.warn(
                    model
                            + " has @WsBroadcast, but the items of a stream are progress for the caller alone. Emit each one with the WsFacade.");
        }
        return new Handler(
                model, bean, invocable(model, bean.get()), arguments(model, fields), fields, returns, validator);
    }

    Payloads payloads() {
        return payloads;
    }

    /** Returns a consumer of calls that binds and validates all of the data, for a listener that is added at run time. */
    public <T> BiConsumer<WsCall, Boolean> listener(Class<T> type, Consumer<? super T> listener) {
        Binder binder = payloads.binder(type);
        Argument argument = DataParameter.hasFields(type)
                ? new Argument.Whole(new Input(List.of(), type, false, false, List.of(), Selection.NONE), binder, false)
                : null;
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

        List<@Nullable Argument> arguments = new ArrayList<>();
        parameters.forEach(parameter -> arguments.add(supplied(parameter, model.toString())));
        boolean alone = Collections.frequency(arguments, null) == 1;
        boolean wrapped = arguments.stream()
                .anyMatch(argument -> argument instanceof Argument.Supplied supplied
                        && supplied.supply().boundBefore());
        Set<String> names = parameters.stream()
                .map(MethodParameter::getParameterName)
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
        List<Argument> complete = new ArrayList<>();
        for (MethodParameter parameter : parameters) {
            Argument argument = arguments.get(parameter.getParameterIndex());
            if (argument instanceof Argument.Violations
                    && (complete.isEmpty() || !(complete.get(complete.size() - 1) instanceof Argument.Bound))) {
                throw new DeclarationException(
                        model.toString(),
                        "has a BindingResult that follows no parameter from the data",
                        "Put it right after the object whose errors it takes.");
            }
            if (argument == null) {
                DataParameter data = new DataParameter(parameter, model);
                if (alone && data.canTakeAllData()) {
                    argument =
                            addWhole(data.whole(payloads), parameter, data.wrapper(wrapped), fields, model.toString());
                } else {
                    Argument.Named named = data.named(payloads, conversions, alone, names);
                    argument = addNamed(named, parameter, fields, model.toString());
                    if (data.isRequiredBody()) {
                        fields.addBody(named.name());
                    }
                }
            }
            complete.add(argument);
        }
        return List.copyOf(complete);
    }

    private @Nullable Argument supplied(MethodParameter parameter, String place) {
        for (ParameterSource source : sources) {
            ParameterSource.Supply supply = source.prepare(parameter, place);
            if (supply != null) {
                return new Argument.Supplied(supply);
            }
        }
        Class<?> type = parameter.getParameterType();
        return type == Errors.class || type == BindingResult.class ? new Argument.Violations() : null;
    }

    /** The wrapper is a field in which the object may come too. */
    private Argument addWhole(
            Argument.Whole whole, MethodParameter parameter, @Nullable String wrapper, Fields fields, String place) {
        Class<?> type = parameter.nestedIfOptional().getNestedParameterType();
        fields.addWhole(
                type,
                FormatAttribute.dynamic(parameter.getParameterAnnotations(), "data", placeholders, place),
                payloads,
                placeholders,
                place);
        if (wrapper != null
                && !Map.class.isAssignableFrom(type)
                && !JsonNode.class.isAssignableFrom(type)
                && !payloads.names().bound(type, null).containsValue(wrapper)) {
            fields.allowWrapper(wrapper);
        }
        return whole;
    }

    private Argument addNamed(Argument.Named named, MethodParameter parameter, Fields fields, String place) {
        fields.add(
                named.name(),
                parameter.getParameterType(),
                FormatAttribute.dynamic(parameter.getParameterAnnotations(), named.name(), placeholders, place));
        fields.addAliases(named.name(), named.input().names());
        return named;
    }
}
