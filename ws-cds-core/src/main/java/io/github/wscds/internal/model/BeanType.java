package io.github.wscds.internal.model;

import io.github.wscds.annotation.WsBroadcast;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.springframework.aop.framework.autoproxy.AutoProxyUtils;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.stereotype.Component;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** A bean that may hold declarations, with its class behind any proxy. */
public record BeanType(String name, Class<?> type) {

    /** Lists the application's beans without creating any. */
    public static List<BeanType> allIn(ConfigurableListableBeanFactory beans) {
        List<BeanType> found = new ArrayList<>();
        for (String name : beans.getBeanNamesForType(Object.class, true, false)) {
            Class<?> type =
                    ScopedProxyUtils.isScopedTarget(name) ? null : AutoProxyUtils.determineTargetClass(beans, name);
            if (type != null
                    && !type.getName().startsWith("org.springframework.")
                    && AnnotationUtils.isCandidateClass(type, WsEvent.class)) {
                found.add(new BeanType(name, ClassUtils.getUserClass(type)));
            }
        }
        return found;
    }

    List<Method> handlerMethods() {
        return methods(BeanType::isHandler);
    }

    public List<Method> methodsWith(Class<? extends Annotation> annotation) {
        return methods(method -> AnnotatedElementUtils.hasAnnotation(method, annotation));
    }

    private List<Method> methods(ReflectionUtils.MethodFilter filter) {
        try {
            return MethodIntrospector.selectMethods(type, filter).stream()
                    .sorted(Comparator.comparing(Method::toString))
                    .toList();
        } catch (IllegalStateException | LinkageError ex) {
            return unreadable(ex);
        }
    }

    private static boolean isHandler(Method method) {
        return AnnotatedElementUtils.hasAnnotation(method, WsEvent.class)
                || AnnotatedElementUtils.hasAnnotation(method, WsBroadcast.class);
    }

    public List<Class<?>> eventTypes() {
        List<Class<?>> found = new ArrayList<>();
        try {
            for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
                collectEventTypes(owner, found);
            }
            return found;
        } catch (LinkageError ex) {
            return unreadable(ex);
        }
    }

    private static void collectEventTypes(Class<?> owner, List<Class<?>> found) {
        for (Class<?> nested : owner.getDeclaredClasses()) {
            if (AnnotatedElementUtils.hasAnnotation(nested, WsEvent.class)) {
                found.add(nested);
            }
            if (!AnnotatedElementUtils.hasAnnotation(nested, Component.class)) {
                collectEventTypes(nested, found);
            }
        }
    }

    /** A library's bean may mention classes that are absent. That is no concern of ours, unless it is a service. */
    private <T> List<T> unreadable(Throwable cause) {
        if (AnnotatedElementUtils.hasAnnotation(type, WsService.class)) {
            throw new IllegalStateException(this + " cannot be inspected", cause);
        }
        return List.of();
    }

    /** Names a member of this bean, for the start of an error message. */
    public String describe(String member) {
        return member + " of bean '" + name + "' (" + type.getName() + ")";
    }

    @Override
    public String toString() {
        return "Bean '" + name + "' (" + type.getName() + ")";
    }
}
