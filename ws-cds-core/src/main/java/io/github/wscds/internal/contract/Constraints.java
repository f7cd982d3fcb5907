package io.github.wscds.internal.contract;

import com.google.re2j.PatternSyntaxException;
import jakarta.validation.constraints.AssertFalse;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Negative;
import jakarta.validation.constraints.NegativeOrZero;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.PositiveOrZero;
import jakarta.validation.constraints.Size;
import jakarta.validation.groups.Default;
import java.lang.annotation.Annotation;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.core.annotation.AnnotationUtils;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Says in JSON Schema what Bean Validation's annotations demand. One that has no counterpart is left out. */
final class Constraints {

    private Constraints() {}

    /** Leaves out the constraints of other groups than those that are validated, which by default is the default group. */
    static List<Annotation> ofGroups(List<Annotation> annotations, List<Class<?>> validated) {
        List<Class<?>> wanted = validated.isEmpty() ? List.of(Default.class) : validated;
        return annotations.stream()
                .filter(annotation -> !(AnnotationUtils.getValue(annotation, "groups") instanceof Class<?>[] groups)
                        || Stream.of(groups.length == 0 ? new Class<?>[] {Default.class} : groups)
                                .anyMatch(group -> wanted.stream().anyMatch(group::isAssignableFrom)))
                .toList();
    }

    static boolean forbidNull(List<Annotation> annotations) {
        return annotations.stream()
                .anyMatch(annotation -> annotation instanceof NotNull
                        || annotation instanceof NotBlank
                        || annotation instanceof NotEmpty);
    }

    static void apply(List<Annotation> annotations, Class<?> type, ObjectNode schema) {
        String unit = CharSequence.class.isAssignableFrom(type)
                ? "Length"
                : Map.class.isAssignableFrom(type) ? "Properties" : "Items";
        for (Annotation annotation : annotations) {
            if (annotation instanceof Size size) {
                raise(schema, "min" + unit, size.min());
                if (size.max() < Integer.MAX_VALUE) {
                    schema.put("max" + unit, size.max());
                }
            } else if (annotation instanceof NotEmpty) {
                raise(schema, "min" + unit, 1);
            } else if (annotation instanceof NotBlank) {
                raise(schema, "minLength", 1);
                schema.putIfAbsent("pattern", StringNode.valueOf("[^\\x00-\\x20]"));
            } else if (annotation instanceof Pattern pattern
                    && pattern.flags().length == 0
                    && isLinear(pattern.regexp())) {
                schema.put("pattern", "^(?:" + pattern.regexp() + ")$");
            } else if (annotation instanceof Email) {
                schema.put("format", "email");
            } else if (annotation instanceof AssertTrue || annotation instanceof AssertFalse) {
                schema.putArray("enum").add(annotation instanceof AssertTrue).addNull();
            } else {
                bound(annotation, schema);
            }
        }
    }

    private static void bound(Annotation annotation, ObjectNode schema) {
        if (annotation instanceof Min min) {
            schema.put("minimum", min.value());
        } else if (annotation instanceof Max max) {
            schema.put("maximum", max.value());
        } else if (annotation instanceof DecimalMin min) {
            schema.put(min.inclusive() ? "minimum" : "exclusiveMinimum", new BigDecimal(min.value()));
        } else if (annotation instanceof DecimalMax max) {
            schema.put(max.inclusive() ? "maximum" : "exclusiveMaximum", new BigDecimal(max.value()));
        } else if (annotation instanceof Positive || annotation instanceof PositiveOrZero) {
            schema.put(annotation instanceof Positive ? "exclusiveMinimum" : "minimum", 0);
        } else if (annotation instanceof Negative || annotation instanceof NegativeOrZero) {
            schema.put(annotation instanceof Negative ? "exclusiveMaximum" : "maximum", 0);
        }
    }

    private static void raise(ObjectNode schema, String keyword, int minimum) {
        if (minimum > schema.path(keyword).intValue(0)) {
            schema.put(keyword, minimum);
        }
    }

    private static boolean isLinear(String pattern) {
        try {
            return com.google.re2j.Pattern.compile(pattern) != null;
        } catch (PatternSyntaxException backtracks) {
            return false;
        }
    }
}
