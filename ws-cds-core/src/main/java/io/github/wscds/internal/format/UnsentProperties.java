package io.github.wscds.internal.format;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.github.wscds.annotation.WsIgnore;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.NopAnnotationIntrospector;
import tools.jackson.databind.module.SimpleModule;

/**
 * The properties that do not travel. It hides those with {@link WsIgnore}, which unlike {@code @JsonIgnore} leaves the
 * type as it is for the application's own mapper. And it makes a constructor's primitive zero if clients cannot send it,
 * or if the server itself leaves it out, where any other missing one is an error.
 */
final class UnsentProperties extends NopAnnotationIntrospector {

    private static final long serialVersionUID = 1L;

    private final @Nullable Class<?> view;

    private UnsentProperties(@Nullable Class<?> view) {
        this.view = view;
    }

    /** Returns the module for a mapper that reads under one view, or under none. */
    static SimpleModule module(@Nullable Class<?> view) {
        return new IntrospectorModule(new UnsentProperties(view));
    }

    @Override
    public boolean hasIgnoreMarker(MapperConfig<?> config, AnnotatedMember member) {
        return member.hasAnnotation(WsIgnore.class);
    }

    @Override
    public JsonSetter.@Nullable Value findSetterInfo(MapperConfig<?> config, Annotated member) {
        boolean zero = member.getRawType().isPrimitive()
                && (member.hasAnnotation(WsIgnore.class)
                        || (member instanceof AnnotatedParameter parameter && isUnsent(config, parameter)));
        return zero ? JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY) : null;
    }

    /** Jackson drops an ignored property before it looks at how that takes null, but keeps the parameter's deserializer. */
    @Override
    public @Nullable Object findDeserializer(MapperConfig<?> config, Annotated member) {
        return member instanceof AnnotatedParameter parameter
                        && parameter.getRawType().isPrimitive()
                        && isIgnoredComponent(config, parameter)
                ? new Zero(parameter.getRawType())
                : null;
    }

    private static boolean isIgnoredComponent(MapperConfig<?> config, AnnotatedParameter parameter) {
        RecordComponent[] components = parameter.getDeclaringClass().getRecordComponents();
        if (components == null
                || !(parameter.getMember() instanceof Constructor<?> constructor)
                || !Arrays.equals(
                        constructor.getParameterTypes(),
                        Stream.of(components).map(RecordComponent::getType).toArray())) {
            return false;
        }
        AnnotationIntrospector annotations = config.getAnnotationIntrospector();
        AnnotatedMember accessor =
                owner(config, parameter).findMethod(components[parameter.getIndex()].getName(), new Class<?>[0]);
        return accessor != null
                && (annotations.hasIgnoreMarker(config, accessor)
                        || annotations.findPropertyAccess(config, accessor) == JsonProperty.Access.READ_ONLY);
    }

    private static AnnotatedClass owner(MapperConfig<?> config, AnnotatedParameter parameter) {
        return config.classIntrospectorInstance()
                .introspectClassAnnotations(config.constructType(parameter.getDeclaringClass()));
    }

    private boolean isUnsent(MapperConfig<?> config, AnnotatedParameter parameter) {
        AnnotationIntrospector annotations = config.getAnnotationIntrospector();
        AnnotatedClass owner = owner(config, parameter);
        JsonInclude.Value inclusion = JsonInclude.Value.mergeAll(
                config.getDefaultPropertyInclusion(parameter.getDeclaringClass()),
                annotations.findPropertyInclusion(config, owner),
                annotations.findPropertyInclusion(config, parameter));
        return inclusion.getValueInclusion() == JsonInclude.Include.NON_DEFAULT
                || !PropertyNames.isInView(config, view, annotations.findViews(config, parameter), owner);
    }

    /** Gives zero or false, whatever is sent. */
    private static final class Zero extends ValueDeserializer<Object> {

        private final Object zero;

        Zero(Class<?> primitive) {
            this.zero = Array.get(Array.newInstance(primitive, 1), 0);
        }

        @Override
        public Object deserialize(JsonParser parser, DeserializationContext context) {
            parser.skipChildren();
            return zero;
        }

        @Override
        public Object getNullValue(DeserializationContext context) {
            return zero;
        }
    }
}
