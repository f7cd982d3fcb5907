package io.github.wscds.autoconfigure;

import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsExceptionHandler;
import io.github.wscds.internal.contract.Formula;
import io.github.wscds.internal.model.BeanType;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.TypeReference;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Tells Spring AOT what the engine reaches by reflection: the handlers, their payloads, and the events. */
final class ServiceHints implements BeanFactoryInitializationAotProcessor {

    @Override
    public BeanFactoryInitializationAotContribution processAheadOfTime(ConfigurableListableBeanFactory beans) {
        List<BeanType> candidates = BeanType.allIn(beans);
        return (generation, code) -> {
            RuntimeHints hints = generation.getRuntimeHints();
            hints.resources()
                    .registerPattern("io/github/wscds/**/*.lua")
                    .registerPattern("io/github/wscds/**/*.sql")
                    .registerPattern("io/github/wscds/autoconfigure/console.*");
            hints.reflection()
                    .registerType(Formula.class, MemberCategory.INVOKE_PUBLIC_METHODS)
                    .registerType(
                            TypeReference.of("io.github.wscds.internal.format.ParameterAsProperty$Holder"),
                            MemberCategory.ACCESS_DECLARED_FIELDS,
                            MemberCategory.INVOKE_DECLARED_CONSTRUCTORS)
                    .registerType(
                            TypeReference.of("org.springframework.security.web.session.ConcurrentSessionFilter"),
                            MemberCategory.ACCESS_DECLARED_FIELDS)
                    .registerType(
                            TypeReference.of("io.github.wscds.internal.transport.websocket.TomcatUpgradeHandler"),
                            MemberCategory.INVOKE_PUBLIC_CONSTRUCTORS);
            candidates.forEach(bean -> register(bean, hints));
        };
    }

    private static void register(BeanType bean, RuntimeHints hints) {
        BindingReflectionHintsRegistrar binding = new BindingReflectionHintsRegistrar();
        for (Method method : Stream.of(WsEvent.class, WsExceptionHandler.class)
                .flatMap(annotation -> bean.methodsWith(annotation).stream())
                .toList()) {
            hints.reflection().registerMethod(method, ExecutableMode.INVOKE);
            binding.registerReflectionHints(hints.reflection(), method.getGenericReturnType());
            binding.registerReflectionHints(
                    hints.reflection(),
                    Stream.of(method.getParameters())
                            .filter(parameter -> !parameter.getType().isInterface()
                                    || Iterable.class.isAssignableFrom(parameter.getType())
                                    || parameter.getType() == Map.class)
                            .map(Parameter::getParameterizedType)
                            .toArray(Type[]::new));
        }
        binding.registerReflectionHints(hints.reflection(), bean.eventTypes().toArray(Type[]::new));
    }
}
