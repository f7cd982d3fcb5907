package io.github.wscds.internal.format;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.github.wscds.WsHeaders;
import io.github.wscds.annotation.WsIgnore;
import java.lang.reflect.Type;
import java.util.Collections;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.cfg.CoercionAction;
import tools.jackson.databind.cfg.CoercionInputShape;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.NopAnnotationIntrospector;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ValueNode;
import tools.jackson.databind.type.LogicalType;

/**
 * Converts between an application's objects and JSON trees, with a copy of the application's mapper. Its naming, modules
 * and inclusion apply; {@link WsIgnore} and exact binding are added.
 */
public final class Payloads {

    private final PropertyNames names;
    private final JsonMapper mapper;
    private final JsonMapper converting;

    public Payloads(JsonMapper applicationMapper) {
        this.names = new PropertyNames(applicationMapper);
        this.mapper = applicationMapper
                .rebuild()
                .addModule(new IgnoreModule())
                .nodeFactory(new BytesAsBinary())
                .disable(SerializationFeature.INDENT_OUTPUT, SerializationFeature.WRAP_ROOT_VALUE)
                .disable(
                        DeserializationFeature.UNWRAP_ROOT_VALUE,
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES,
                        DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
                .enable(EnumFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
                .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
                .withCoercionConfig(
                        LogicalType.Textual, text -> text.setCoercion(CoercionInputShape.Integer, CoercionAction.Fail)
                                .setCoercion(CoercionInputShape.Float, CoercionAction.Fail)
                                .setCoercion(CoercionInputShape.Boolean, CoercionAction.Fail))
                .build();
        this.converting =
                mapper.rebuild().enable(MapperFeature.ALLOW_COERCION_OF_SCALARS).build();
    }

    /** Returns a tree that later changes to the value do not reach. Null becomes a JSON null. */
    public JsonNode toTree(@Nullable Object value) {
        if (value == null) {
            return NullNode.getInstance();
        }
        return value instanceof JsonNode tree ? tree.deepCopy() : mapper.valueToTree(value);
    }

    public PropertyNames names() {
        return names;
    }

    public byte[] toBytes(JsonNode tree) {
        return mapper.writeValueAsBytes(tree);
    }

    public WsHeaders toHeaders(JsonNode headers) {
        Map<String, Object> bound = headers.isObject()
                ? mapper.treeToValue(headers, new TypeReference<Map<String, Object>>() {})
                : Map.of();
        return () -> Collections.unmodifiableMap(bound);
    }

    /** Prepares to bind trees to a type. */
    public Binder binder(Type type) {
        JavaType javaType = mapper.constructType(type);
        return new Binder(
                mapper.readerFor(javaType), SingletonSupplier.of(() -> converting.readerFor(javaType))::obtain);
    }

    /** Jackson would wrap bytes as an opaque object, and formats need to recognize them. */
    private static final class BytesAsBinary extends JsonNodeFactory {

        private static final long serialVersionUID = 1L;

        @Override
        public ValueNode pojoNode(Object value) {
            return value instanceof byte[] bytes ? binaryNode(bytes) : super.pojoNode(value);
        }
    }

    /** Unlike {@code @JsonIgnore}, this leaves the type as it is for the application's own mapper. */
    private static final class IgnoreModule extends SimpleModule {

        private static final long serialVersionUID = 1L;

        @Override
        public void setupModule(SetupContext context) {
            context.insertAnnotationIntrospector(new NopAnnotationIntrospector() {
                private static final long serialVersionUID = 1L;

                @Override
                public boolean hasIgnoreMarker(MapperConfig<?> config, AnnotatedMember member) {
                    return member.hasAnnotation(WsIgnore.class);
                }

                /** An ignored primitive in a constructor is zero, where any other missing one is an error. */
                @Override
                public JsonSetter.@Nullable Value findSetterInfo(MapperConfig<?> config, Annotated member) {
                    boolean zero = member.hasAnnotation(WsIgnore.class)
                            && member.getRawType().isPrimitive();
                    return zero ? JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY) : null;
                }
            });
        }
    }
}
