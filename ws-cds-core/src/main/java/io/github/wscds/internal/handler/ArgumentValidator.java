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
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;

/** Applies Jakarta Validation to a handler's parameters, and to the objects that were bound from the client's data. */
public final class ArgumentValidator {

    private final @Nullable Validator validator;

    public ArgumentValidator(@Nullable Validator validator) {
        this.validator = validator;
    }

    void validate(Object bean, Method method, List<Argument> arguments, @Nullable Object[] values) {
        if (validator == null) {
            return;
        }
        Map<String, String> problems = new TreeMap<>();
        for (ConstraintViolation<Object> violation :
                validator.forExecutables().validateParameters(bean, method, values)) {
            // The path is the method, the parameter, and then what lies within it.
            Iterator<Path.Node> path = violation.getPropertyPath().iterator();
            path.next();
            Path.Node parameter = path.next();
            Argument argument = parameter.getKind() == ElementKind.PARAMETER
                    ? arguments.get(parameter.as(Path.ParameterNode.class).getParameterIndex())
                    : null;
            add(problems, argument, path, violation);
        }
        for (int i = 0; i < values.length; i++) {
            if (!(arguments.get(i) instanceof Argument.Supplied)) {
                collect(problems, arguments.get(i), values[i]);
            }
        }
        refuse(problems);
    }

    /** Validates an object that was bound from all of the data. */
    public void validate(@Nullable Object payload) {
        Map<String, String> problems = new TreeMap<>();
        collect(problems, null, payload);
        refuse(problems);
    }

    private void collect(Map<String, String> problems, @Nullable Argument argument, @Nullable Object value) {
        if (validator != null && value != null && !BeanUtils.isSimpleValueType(value.getClass())) {
            for (ConstraintViolation<Object> violation : validator.validate(value)) {
                add(problems, argument, violation.getPropertyPath().iterator(), violation);
            }
        }
    }

    private static void add(
            Map<String, String> problems,
            @Nullable Argument argument,
            Iterator<Path.Node> path,
            ConstraintViolation<?> violation) {
        // A field may break several constraints, in no fixed order. Picking one keeps the answer the same each time.
        problems.merge(
                FieldPaths.of(argument instanceof Argument.Named named ? named.name() : "", path),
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
