package io.github.wscds.internal.model;

import static java.util.Objects.requireNonNull;

import io.github.wscds.Audience;
import io.github.wscds.annotation.WsContext;
import io.github.wscds.annotation.WsCurrentUser;
import io.github.wscds.annotation.WsIdentifier;
import io.github.wscds.annotation.WsOperator;
import io.github.wscds.annotation.WsRole;
import io.github.wscds.annotation.WsUser;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;

/** Reads the filter annotations of a type, a method or a component. */
final class FilterAnnotations {

    private static final List<Kind> KINDS = List.of(
            new Kind(WsUser.class, Audience.Layer.USER, false),
            new Kind(WsUser.Exclude.class, Audience.Layer.USER, true),
            new Kind(WsRole.class, Audience.Layer.ROLE, false),
            new Kind(WsRole.Exclude.class, Audience.Layer.ROLE, true),
            new Kind(WsContext.class, Audience.Layer.CONTEXT, false),
            new Kind(WsContext.Exclude.class, Audience.Layer.CONTEXT, true),
            new Kind(WsIdentifier.class, Audience.Layer.IDENTIFIER, false),
            new Kind(WsIdentifier.Exclude.class, Audience.Layer.IDENTIFIER, true),
            new Kind(WsCurrentUser.class, null, false),
            new Kind(WsCurrentUser.Exclude.class, null, true));

    private FilterAnnotations() {}

    /** Returns the audience that an event or a handler fixes, with its operators. */
    static Audience fixed(AnnotatedElement element, Placeholders placeholders, String place) {
        Audience audience = operators(element, place);
        for (Kind kind : on(element)) {
            List<String> values =
                    kind.values(placeholders.resolve(kind.find(element).synthesize(), place));
            if (kind.layer() != null && values.isEmpty()) {
                throw new DeclarationException(
                        place,
                        "has " + kind + " without values",
                        "List them, as in " + kind + "(\"a\"), or move it to the component that holds them.");
            }
            audience = kind.addTo(audience, values);
        }
        return audience;
    }

    /** Returns the filters that take their values from a component. */
    static List<Kind> dynamic(AnnotatedElement component, Class<?> type, String place) {
        List<Kind> kinds = on(component);
        for (Kind kind : kinds) {
            if (!kind.values(kind.find(component).synthesize()).isEmpty()) {
                throw new DeclarationException(
                        place, "has " + kind + " with values", "Remove the values, or move it to the record.");
            }
            if (kind.layer() == null && ClassUtils.resolvePrimitiveIfNecessary(type) != Boolean.class) {
                throw new DeclarationException(
                        place,
                        "has " + kind + " but is not a boolean",
                        "Make it a flag, or use @WsUser for a user's name.");
            }
        }
        return kinds;
    }

    static Audience operators(AnnotatedElement element, String place) {
        Audience audience = Audience.everyone();
        WsOperator operator = AnnotatedElementUtils.findMergedAnnotation(element, WsOperator.class);
        if (operator == null) {
            return audience;
        }
        if (operator.include().length > 1 || operator.exclude().length > 1) {
            throw new DeclarationException(
                    place, "has several operators in one attribute", "Write @WsOperator(include = Operator.AND).");
        }
        audience = operator.include().length == 0 ? audience : audience.includeOperator(operator.include()[0]);
        return operator.exclude().length == 0 ? audience : audience.excludeOperator(operator.exclude()[0]);
    }

    static List<Kind> on(AnnotatedElement element) {
        return KINDS.stream().filter(kind -> kind.find(element).isPresent()).toList();
    }

    /**
     * One of the filter annotations.
     *
     * @param layer its layer, or null if it stands for the current user
     */
    record Kind(Class<? extends Annotation> type, Audience.@Nullable Layer layer, boolean excludes) {

        Audience addTo(Audience audience, List<String> values) {
            Audience filter = layer == null ? Audience.currentUser() : Audience.of(layer, values);
            return excludes ? audience.except(filter) : audience.with(filter);
        }

        private List<String> values(Annotation annotation) {
            return layer == null ? List.of() : List.of((String[]) requireNonNull(AnnotationUtils.getValue(annotation)));
        }

        private MergedAnnotation<?> find(AnnotatedElement element) {
            return MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                    .get(type);
        }

        @Override
        public String toString() {
            return "@" + ClassUtils.getShortName(type);
        }
    }
}
