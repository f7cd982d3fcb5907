package io.github.wscds.internal.handler;

import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import jakarta.validation.Validator;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.validation.BeanPropertyBindingResult;
import org.springframework.validation.BindingResult;
import org.springframework.validation.beanvalidation.SpringValidatorAdapter;
import tools.jackson.databind.JsonNode;

/** Applies Jakarta Validation to a handler's parameters, and to the objects that were bound from the client's data. */
public final class ArgumentValidator {

    private final @Nullable Validator validator;

    public ArgumentValidator(@Nullable Validator validator) {
        this.validator = validator;
    }

    /** Checks the values, and fills in those that take another's violations. */
    void validate(
            Object bean,
            Method method,
            Class<?>[] groups,
            List<Argument> arguments,
            @Nullable Object[] values,
            JsonNode data) {
        Map<String, String> problems = new TreeMap<>();
        for (int i = 0; i < values.length; i++) {
            if (arguments.get(i) instanceof Argument.Bound bound) {
                Class<?>[] own = bound.input().selection().groupArray();
                if (keepsViolations(arguments, i)) {
                    values[i + 1] = violations(values[i], method.getParameters()[i].getName(), own);
                } else {
                    collect(problems, bound.field(data), values[i], own);
                }
            }
        }
        Set<ConstraintViolation<Object>> violations = validator == null
                ? Set.of()
                : validator.forExecutables().validateParameters(bean, method, values, groups);
        for (ConstraintViolation<Object> violation : violations) {
            // The path is the method, the parameter, and then what lies within it.
            Iterator<Path.Node> path = violation.getPropertyPath().iterator();
            path.next();
            Path.Node parameter = path.next();
            int index = parameter.getKind() == ElementKind.PARAMETER
                    ? parameter.as(Path.ParameterNode.class).getParameterIndex()
                    : -1;
            if (index < 0) {
                add(problems, "", path, violation);
            } else if (!(arguments.get(index) instanceof Argument.Bound bound)) {
                add(problems, parameter.getName(), path, violation);
            } else if (!keepsViolations(arguments, index) || !path.hasNext() || !hasFields(values[index])) {
                add(problems, bound.field(data), path, violation);
            }
        }
        refuse(problems);
    }

    private static boolean keepsViolations(List<Argument> arguments, int index) {
        return index + 1 < arguments.size() && arguments.get(index + 1) instanceof Argument.Violations;
    }

    private static boolean hasFields(@Nullable Object value) {
        return value != null && DataParameter.hasFields(value.getClass());
    }

    private BindingResult violations(@Nullable Object value, String name, Class<?>[] groups) {
        BindingResult result = new BeanPropertyBindingResult(value, name);
        if (validator != null && value != null) {
            new SpringValidatorAdapter(validator).validate(value, result, (Object[]) groups);
        }
        return result;
    }

    /** Validates an object that was bound from all of the data. */
    public void validate(@Nullable Object payload) {
        Map<String, String> problems = new TreeMap<>();
        collect(problems, "", payload);
        refuse(problems);
    }

    private void collect(Map<String, String> problems, String field, @Nullable Object value, Class<?>... groups) {
        if (validator != null && value != null && !BeanUtils.isSimpleValueType(value.getClass())) {
            for (ConstraintViolation<Object> violation : validator.validate(value, groups)) {
                add(problems, field, violation.getPropertyPath().iterator(), violation);
            }
        }
    }

    private static void add(
            Map<String, String> problems, String field, Iterator<Path.Node> path, ConstraintViolation<?> violation) {
        // A field may break several constraints, in no fixed order. Picking one keeps the answer the same each time.
        problems.merge(
                FieldPaths.of(field, path),
                violation.getMessage(),
                BinaryOperator.minBy(Comparator.<String>naturalOrder()));
    }

    private static void refuse(Map<String, String> problems) {
        if (!problems.isEmpty()) {
            Map.Entry<String, String> first = problems.entrySet().iterator().next();
            WsException refusal =
                    new WsException(WsErrorCode.INVALID_ARGUMENT, "'" + first.getKey() + "' " + first.getValue());
            problems.forEach(refusal::detail);
            throw refusal;
        }
    }
}
