package io.github.wscds.internal.format;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.AnnotatedClass;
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
    public Map<String, String> bound(Class<?> type) {
        ClassIntrospector introspector = mapper.deserializationConfig().classIntrospectorInstance();
        JavaType javaType = mapper.constructType(type);
        AnnotatedClass annotated = introspector.introspectClassAnnotations(javaType);
        JsonIgnoreProperties.Value ignored = mapper.deserializationConfig().getDefaultPropertyIgnorals(type, annotated);
        Map<String, String> names = new HashMap<>();
        introspector.introspectForDeserialization(javaType, annotated).findProperties().stream()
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
        return written.computeIfAbsent(type, key -> Collections.unmodifiableMap(introspect(type)));
    }

    private Map<String, String> introspect(Class<?> type) {
        ClassIntrospector introspector = mapper.serializationConfig().classIntrospectorInstance();
        JavaType javaType = mapper.constructType(type);
        Map<String, String> names = new HashMap<>();
        AnnotatedClass annotated = introspector.introspectClassAnnotations(javaType);
        JsonIgnoreProperties.Value ignored = mapper.serializationConfig().getDefaultPropertyIgnorals(type, annotated);
        JsonIncludeProperties.Value included =
                mapper.serializationConfig().getDefaultPropertyInclusions(type, annotated);
        introspector.introspectForSerialization(javaType, annotated).findProperties().stream()
                .filter(BeanPropertyDefinition::couldSerialize)
                .filter(property -> !IgnorePropertiesUtil.shouldIgnore(
                        property.getName(),
                        ignored == null ? null : ignored.findIgnoredForSerialization(),
                        included == null ? null : included.getIncluded()))
                .forEach(property -> names.put(property.getInternalName(), property.getName()));
        return names;
    }
}
