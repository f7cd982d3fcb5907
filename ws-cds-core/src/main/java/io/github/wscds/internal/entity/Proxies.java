package io.github.wscds.internal.entity;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** The fields of Hibernate's stand-in for a row stay empty, so they are read from the row behind it. */
final class Proxies {

    private static final String HIBERNATE = "org.hibernate.Hibernate";

    private static final @Nullable Method UNPROXY = ClassUtils.isPresent(HIBERNATE, Proxies.class.getClassLoader())
            ? ClassUtils.getMethod(
                    ClassUtils.resolveClassName(HIBERNATE, Proxies.class.getClassLoader()), "unproxy", Object.class)
            : null;

    private Proxies() {}

    static Object unwrap(Object entity) {
        return UNPROXY == null ? entity : requireNonNull(ReflectionUtils.invokeMethod(UNPROXY, null, entity));
    }
}
