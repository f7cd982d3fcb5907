package io.github.wscds.internal.handler;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.format.ScalarForms;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.model.HandlerModel;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.format.annotation.DateTimeFormat;
import org.springframework.format.annotation.DurationFormat;
import org.springframework.format.annotation.NumberFormat;
import org.springframework.web.bind.annotation.RequestBody;
import tools.jackson.databind.JsonNode;

/** A parameter that is bound from the client's data, with what its annotations say about that. */
public final class DataParameter {

    private static final String PAYLOAD = "org.springframework.messaging.handler.annotation.Payload";

    private final MethodParameter parameter;
    private final MergedAnnotations annotations;
    private final Type type;
    private final String place;

    DataParameter(MethodParameter parameter, HandlerModel handler) {
        this.parameter = parameter;
        this.annotations = MergedAnnotations.from(parameter.getParameterAnnotations());
        this.type = GenericTypeResolver.resolveType(
                parameter.getGenericParameterType(), handler.bean().type());
        this.place = handler.toString();
        if (annotations.isPresent(PAYLOAD) && annotations.get(PAYLOAD).hasNonDefaultValue("expression")) {
            throw new DeclarationException(
                    place,
                    "has @Payload with an expression",
                    "Remove the annotation, and name the parameter after the field that it takes.");
        }
    }

    /** Tells whether a parameter says that it is the message's data. */
    public static boolean isBody(MethodParameter parameter) {
        return isBody(MergedAnnotations.from(parameter.getParameterAnnotations()));
    }

    private static boolean isBody(MergedAnnotations annotations) {
        return annotations.isPresent(RequestBody.class) || annotations.isPresent(PAYLOAD);
    }

    /** Tells whether a type is one that has fields, and so can take all of the data. */
    static boolean hasFields(Class<?> type) {
        return !BeanUtils.isSimpleProperty(type)
                && !type.isArray()
                && !Collection.class.isAssignableFrom(type)
                && !ScalarForms.isScalar(type)
                && type != Optional.class;
    }

    /** Tells whether it takes all of the data when no other parameter reads any. */
    boolean canTakeAllData() {
        return hasFields(parameter.getParameterType())
                || (isBody(annotations)
                        && hasFields(ResolvableType.forType(type)
                                .as(Optional.class)
                                .getGeneric()
                                .resolve(String.class)));
    }

    /** Tells whether it is an object that says it is the message's data, and that the client has to send. */
    boolean isRequiredBody() {
        return hasFields(parameter.getParameterType())
                && (isBody(annotations) || annotations.isPresent(JsonUnwrapped.class))
                && !isOptionalBody();
    }

    private boolean isOptionalBody() {
        return parameter.getParameterType() == Optional.class
                || Stream.of(annotations.get(RequestBody.class), annotations.get(PAYLOAD))
                        .anyMatch(body -> body.isPresent() && !body.getBoolean("required"));
    }

    Argument.Whole whole(Payloads payloads) {
        Selection selection = Selection.of(annotations, place);

        return new Argument.Whole(
                input(List.of(), false, selection),
                payloads.binder(type, annotations, selection.view()),
                isOptionalBody());
    }

    /**
     * Returns the argument for its field.
     *
     * @param others the names of the handler's parameters, which the naming strategy must not take
     */
    Argument.Named named(
            Payloads payloads, Supplier<ConversionService> conversions, boolean alone, Set<String> others) {
        String name = parameter.getParameterName();
        if (name == null) {
            throw new DeclarationException(
                    place,
                    "was compiled without parameter names",
                    "Compile with -parameters, or take a single record.");
        }
        Set<String> names = new LinkedHashSet<>();
        names.add(declaredName().isEmpty() ? payloads.names().ofParameter(name) : declaredName());
        names.addAll(List.of(annotations
                .get(JsonAlias.class)
                .getValue("value", String[].class)
                .orElse(new String[0])));
        names.removeIf(other -> !other.equals(name) && others.contains(other));
        names.add(name);
        boolean required = parameter.getParameterType().isPrimitive()
                || (isBody(annotations) && !isOptionalBody())
                || annotations
                        .get(JsonProperty.class)
                        .getValue("required", Boolean.class)
                        .orElse(false);
        Selection selection = Selection.of(annotations, place);
        return new Argument.Named(
                input(List.copyOf(names), required, selection),
                name,
                payloads.binder(type, annotations, selection.view()),
                alone,
                hasPattern(List.of(parameter.getParameterAnnotations())) ? pattern(conversions.get()) : value -> null);
    }

    /** Tells whether annotations declare a pattern of Spring's for a date or a number. */
    public static boolean hasPattern(List<Annotation> declared) {
        MergedAnnotations annotations = MergedAnnotations.from(declared.toArray(Annotation[]::new));
        return Stream.of(DateTimeFormat.class, NumberFormat.class, DurationFormat.class)
                .anyMatch(annotations::isPresent);
    }

    private Function<JsonNode, @Nullable Object> pattern(ConversionService conversions) {
        TypeDescriptor target = new TypeDescriptor(parameter);
        return value -> {
            boolean texts = value.isArray()
                    && (target.isCollection() || target.isArray())
                    && value.valueStream().allMatch(JsonNode::isString);
            Object text = texts
                    ? value.valueStream().map(JsonNode::stringValue).toArray(String[]::new)
                    : value.stringValue(null);
            try {
                return text == null ? null : conversions.convert(text, TypeDescriptor.forObject(text), target);
            } catch (ConversionException otherText) {
                return null;
            }
        };
    }

    /**
     * Returns the field in which all of its data may come too: the one that it declares, or where clients of release 0.1
     * send it.
     *
     * @param besideOthers whether that release bound another of the handler's parameters from the data
     */
    @Nullable String wrapper(boolean besideOthers) {
        if (!declaredName().isEmpty()) {
            return declaredName();
        }
        return besideOthers || parameter.getParameterType() == Optional.class ? parameter.getParameterName() : null;
    }

    /** Returns the name that {@code @JsonProperty} gives it, or empty text. */
    private String declaredName() {
        return annotations
                .get(JsonProperty.class)
                .getValue("value", String.class)
                .orElse("");
    }

    private Input input(List<String> names, boolean required, Selection selection) {
        return new Input(names, type, required, false, List.of(parameter.getParameterAnnotations()), selection);
    }
}
