package io.github.wscds.internal.format;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.lang.annotation.Annotation;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotations;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.JacksonAnnotationIntrospector;

/**
 * Lends the annotations of a handler's parameter to the one property of a {@link Holder}. Jackson honours annotations such
 * as {@code @JsonFormat} and {@code @JsonDeserialize} only on properties.
 */
final class ParameterAsProperty extends JacksonAnnotationIntrospector {

    static final String NAME = "value";

    private static final long serialVersionUID = 1L;

    /** The handler finds a parameter's field itself, so these must not rename the property. */
    private static final Set<Class<?>> NAMING =
            Set.of(JsonProperty.class, JsonAlias.class, JsonUnwrapped.class, JsonSetter.class);

    private final transient MergedAnnotations annotations;

    ParameterAsProperty(MergedAnnotations annotations) {
        this.annotations = annotations;
    }

    @Override
    protected <A extends Annotation> @Nullable A _findAnnotation(Annotated member, Class<A> type) {
        return isLent(member, type) ? annotations.get(type).synthesize() : null;
    }

    @Override
    protected boolean _hasAnnotation(Annotated member, Class<? extends Annotation> type) {
        return isLent(member, type);
    }

    @Override
    protected boolean _hasOneOf(Annotated member, Class<? extends Annotation>[] types) {
        return Stream.of(types).anyMatch(type -> isLent(member, type));
    }

    @Override
    public JsonSetter.@Nullable Value findSetterInfo(MapperConfig<?> config, Annotated member) {
        return isHeld(member) && annotations.isPresent(JsonSetter.class)
                ? JsonSetter.Value.from(annotations.get(JsonSetter.class).synthesize())
                : null;
    }

    private boolean isLent(Annotated member, Class<? extends Annotation> type) {
        return isHeld(member) && !NAMING.contains(type) && annotations.isPresent(type);
    }

    private static boolean isHeld(Annotated member) {
        return member instanceof AnnotatedField field && field.getDeclaringClass() == Holder.class;
    }

    /** Holds a parameter's value while it is bound. */
    static final class Holder<T> {

        @JsonProperty(NAME)
        @Nullable T value;

        @JsonCreator
        Holder() {}
    }
}
