package io.github.wscds.internal.format;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.PropertyNamingStrategy;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.introspect.ClassIntrospector;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.util.IgnorePropertiesUtil;

/** Which properties of a type the application's mapper reads and writes, and what it calls them. */
public final class PropertyNames {

    private final JsonMapper mapper;

    private final Map<Class<?>, Map<String, String>> written = new ConcurrentHashMap<>();

    PropertyNames(JsonMapper mapper) {
        this.mapper = mapper;
    }

    /** Returns what each property that clients can set is called on the wire, by its name in Java. */
    public Map<String, String> bound(Class<?> type, @Nullable Class<?> view) {
        ClassIntrospector introspector = mapper.deserializationConfig().classIntrospectorInstance();
        JavaType javaType = mapper.constructType(type);
        AnnotatedClass annotated = introspector.introspectClassAnnotations(javaType);
        JsonIgnoreProperties.Value ignored = mapper.deserializationConfig().getDefaultPropertyIgnorals(type, annotated);
        Map<String, String> names = new HashMap<>();
        introspector.introspectForDeserialization(javaType, annotated).findProperties().stream()
                .filter(property -> isInView(mapper.deserializationConfig(), view, property.findViews(), annotated))
                .filter(property -> property.couldDeserialize()
                        && (ignored == null
                                || !ignored.findIgnoredForDeserialization().contains(property.getName())))
                .forEach(property -> names.put(property.getInternalName(), property.getName()));
        return names;
    }

    /** Tells whether the mapper leaves out a primitive that is zero. */
    public boolean omitsDefaults() {
        return mapper.serializationConfig().getDefaultPropertyInclusion().getValueInclusion()
                == JsonInclude.Include.NON_DEFAULT;
    }

    /** Returns what each property of a type is called on the wire, by its name in Java. Ignored ones are included. */
    public Map<String, String> written(Class<?> type) {
        return written.computeIfAbsent(type, key -> Collections.unmodifiableMap(written(type, null)));
    }

    /** Returns what a parameter's field is called under the mapper's naming strategy. */
    public String ofParameter(String name) {
        DeserializationConfig config = mapper.deserializationConfig();
        PropertyNamingStrategy strategy = config.getPropertyNamingStrategy();
        if (strategy == null) {
            return name;
        }
        // A strategy may look at the field that it names.
        AnnotatedField field = config.classIntrospectorInstance()
                .introspectClassAnnotations(mapper.constructType(ParameterAsProperty.Holder.class))
                .fields()
                .iterator()
                .next();
        return strategy.nameForField(config, field, name);
    }

    /** Tells whether a property with these views of its own, or with null for none, is part of a view. */
    static boolean isInView(
            MapperConfig<?> config, @Nullable Class<?> view, Class<?> @Nullable [] own, AnnotatedClass owner) {
        if (view == null) {
            return true;
        }
        Class<?>[] views =
                own != null ? own : config.getAnnotationIntrospector().findViews(config, owner);
        return (views == null || views.length == 0)
                ? config.isEnabled(MapperFeature.DEFAULT_VIEW_INCLUSION)
                : Stream.of(views).anyMatch(listed -> listed.isAssignableFrom(view));
    }

    /** Returns the same for the properties of one view, or for all of them. */
    public Map<String, String> written(Class<?> type, @Nullable Class<?> view) {
        ClassIntrospector introspector = mapper.serializationConfig().classIntrospectorInstance();
        JavaType javaType = mapper.constructType(type);
        Map<String, String> names = new HashMap<>();
        AnnotatedClass annotated = introspector.introspectClassAnnotations(javaType);
        JsonIgnoreProperties.Value ignored = mapper.serializationConfig().getDefaultPropertyIgnorals(type, annotated);
        JsonIncludeProperties.Value included =
                mapper.serializationConfig().getDefaultPropertyInclusions(type, annotated);
        introspector.introspectForSerialization(javaType, annotated).findProperties().stream()
                .filter(BeanPropertyDefinition::couldSerialize)
                .filter(property -> isInView(mapper.serializationConfig(), view, property.findViews(), annotated))
                .filter(property -> !IgnorePropertiesUtil.shouldIgnore(
                        property.getName(),
                        ignored == null ? null : ignored.findIgnoredForSerialization(),
                        included == null ? null : included.getIncluded()))
                .forEach(property -> names.put(property.getInternalName(), property.getName()));
        return names;
    }
}
