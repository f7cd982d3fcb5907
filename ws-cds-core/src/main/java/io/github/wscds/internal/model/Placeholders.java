package io.github.wscds.internal.model;

import static java.util.Objects.requireNonNullElse;

import io.github.wscds.annotation.CloudEvents;
import io.github.wscds.annotation.Pcp;
import io.github.wscds.annotation.WsContract;
import io.github.wscds.annotation.WsFormatAttribute;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;
import org.springframework.beans.factory.config.EmbeddedValueResolver;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.core.env.PropertyResolver;
import org.springframework.util.ClassUtils;

/** Reads our annotations with the placeholders in their text attributes resolved. */
public final class Placeholders {

    private static final Log logger = LogFactory.getLog(Placeholders.class);

    /** These hold free text, such as a body or a pattern, in which what looks like a placeholder may be meant as it is. */
    private static final Set<Class<?>> FREE_TEXT = Set.of(
            Pcp.class,
            CloudEvents.class,
            CloudEvents.Attribute.class,
            WsFormatAttribute.class,
            WsContract.class,
            WsContract.Transition.class);

    private final PropertyResolver properties;
    private final @Nullable ConfigurableBeanFactory beans;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    /** With a bean factory, its placeholder configurers apply too, and expressions are evaluated. */
    public Placeholders(PropertyResolver properties, @Nullable ConfigurableBeanFactory beans) {
        this.properties = properties;
        this.beans = beans;
    }

    /** Finds an annotation, also as a meta-annotation or on what the element inherits from. */
    public <A extends Annotation> @Nullable A find(AnnotatedElement element, Class<A> type, String place) {
        A found = AnnotatedElementUtils.findMergedAnnotation(element, type);
        return found == null ? null : resolve(found, place);
    }

    /**
     * Returns a copy of an annotation with its placeholders resolved.
     *
     * @throws DeclarationException if a name, a role or a filter's value has one that cannot be resolved
     */
    @SuppressWarnings("unchecked") // An annotation's type is the one that it reports.
    public <A extends Annotation> A resolve(A annotation, String place) {
        Class<A> type = (Class<A>) annotation.annotationType();
        Map<String, Object> attributes = new HashMap<>();
        AnnotationUtils.getAnnotationAttributes(annotation)
                .forEach((name, value) -> attributes.put(name, resolveValue(value, type, place)));
        return AnnotationUtils.synthesizeAnnotation(attributes, type, null);
    }

    private Object resolveValue(Object value, Class<?> type, String place) {
        if (value instanceof String text) {
            return resolveText(text, type, place);
        }
        if (value instanceof String[] texts) {
            return Stream.of(texts)
                    .flatMap(text -> resolveList(text, type, place))
                    .toArray(String[]::new);
        }
        if (value instanceof Annotation[] nested) {
            Annotation[] resolved = nested.clone();
            Arrays.setAll(resolved, i -> resolve(nested[i], place));
            return resolved;
        }
        return value;
    }

    /** One property may hold several names, with commas between them. */
    private Stream<String> resolveList(String text, Class<?> type, String place) {
        String resolved = resolveText(text, type, place);
        return resolved.equals(text) || FREE_TEXT.contains(type)
                ? Stream.of(resolved)
                : Stream.of(resolved.split(",", -1)).map(String::strip);
    }

    private String resolveText(String text, Class<?> type, String place) {
        boolean free = FREE_TEXT.contains(type);
        try {
            String resolved = text.contains("${") ? lookUp(text) : text;
            return !free && beans != null && text.contains("#{")
                    ? requireNonNullElse(new EmbeddedValueResolver(beans).resolveStringValue(resolved), "")
                    : resolved;
        } catch (IllegalArgumentException | BeansException ex) {
            DeclarationException mistake = new DeclarationException(
                    place,
                    "has '" + text + "' in @" + ClassUtils.getShortName(type) + ", which cannot be resolved",
                    "Set the property, or give it a default as in ${name:default}. To mean the text itself, write \\${.");
            if (!free) {
                mistake.initCause(ex);
                throw mistake;
            }
            if (warned.add(place + text)) {
                logger.warn(mistake.getMessage());
            }
            return text;
        }
    }

    private String lookUp(String text) {
        try {
            return properties.resolveRequiredPlaceholders(text);
        } catch (IllegalArgumentException unknown) {
            String configured = beans == null ? null : beans.resolveEmbeddedValue(text);
            if (configured == null || configured.contains("${")) {
                throw unknown;
            }
            return configured;
        }
    }
}
