package io.github.wscds.internal.handler;

import com.fasterxml.jackson.annotation.JsonView;
import io.github.wscds.internal.model.DeclarationException;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.validation.annotation.Validated;

/**
 * Which of a type's properties and constraints apply to one parameter or result.
 *
 * @param view the class that {@code @JsonView} names, or null for all properties
 * @param groups the validation groups that {@code @Validated} names, or none for the default group
 */
public record Selection(@Nullable Class<?> view, List<Class<?>> groups) {

    public static final Selection NONE = new Selection(null, List.of());

    /** Reads what a method says about its result. */
    public static Selection of(Method method, String place) {
        return new Selection(
                of(MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY), place)
                        .view(),
                List.of());
    }

    /** Reads the annotations of a parameter. */
    static Selection of(MergedAnnotations annotations, String place) {
        MergedAnnotation<JsonView> declared = annotations.get(JsonView.class);
        Class<?>[] views = declared.isPresent() ? declared.getClassArray("value") : null;
        if (views != null && views.length != 1) {
            throw new DeclarationException(
                    place,
                    "has @JsonView with " + views.length + " views",
                    "Name exactly one. A view may extend several others.");
        }
        MergedAnnotation<Validated> validated = annotations.get(Validated.class);
        return new Selection(
                views == null ? null : views[0],
                validated.isPresent() ? List.of(validated.getClassArray("value")) : List.of());
    }

    Class<?>[] groupArray() {
        return groups.toArray(Class<?>[]::new);
    }
}
