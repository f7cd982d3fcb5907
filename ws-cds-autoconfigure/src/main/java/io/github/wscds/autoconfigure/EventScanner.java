package io.github.wscds.autoconfigure;

import static java.util.Objects.requireNonNull;

import io.github.wscds.annotation.WsEvent;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.context.TypeExcludeFilter;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.type.filter.AnnotationTypeFilter;
import org.springframework.stereotype.Component;
import org.springframework.util.ClassUtils;

/** Finds the {@code @WsEvent} records in the application's packages that no bean encloses, so that startup checks them. */
final class EventScanner extends ClassPathScanningCandidateComponentProvider {

    private final ConfigurableApplicationContext context;

    EventScanner(ConfigurableApplicationContext context) {
        super(false, context.getEnvironment());
        this.context = context;
        setResourceLoader(context);
        addIncludeFilter(new AnnotationTypeFilter(WsEvent.class));
        // Keeps out the records of tests, as component scanning does.
        TypeExcludeFilter excluded = new TypeExcludeFilter();
        excluded.setBeanFactory(context.getBeanFactory());
        addExcludeFilter(excluded);
    }

    List<Class<?>> scan() {
        List<Class<?>> found = new ArrayList<>();
        for (String root :
                AutoConfigurationPackages.has(context) ? AutoConfigurationPackages.get(context) : List.<String>of()) {
            for (BeanDefinition candidate : findCandidateComponents(root)) {
                Class<?> type = ClassUtils.resolveClassName(
                        requireNonNull(candidate.getBeanClassName()), context.getClassLoader());
                if (!isInComponent(type)) {
                    found.add(type);
                }
            }
        }
        return found;
    }

    /** Such a record is found through its bean, or is switched off together with it. */
    private static boolean isInComponent(Class<?> type) {
        Class<?> owner = type.getEnclosingClass();
        return owner != null && (AnnotatedElementUtils.hasAnnotation(owner, Component.class) || isInComponent(owner));
    }
}
