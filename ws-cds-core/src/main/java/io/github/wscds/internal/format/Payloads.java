package io.github.wscds.internal.format;

import com.fasterxml.jackson.annotation.JacksonAnnotation;
import io.github.wscds.WsHeaders;
import io.github.wscds.annotation.WsIgnore;
import java.lang.reflect.Type;
import java.util.Collections;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotations;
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
import tools.jackson.databind.json.JsonMapper;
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
    private final ScalarForms scalars;
    private final JsonMapper mapper;
    private final JsonMapper converting;

    public Payloads(JsonMapper applicationMapper) {
        this.names = new PropertyNames(applicationMapper);
        JsonMapper exact = applicationMapper
                .rebuild()
                .addModule(UnsentProperties.module(null))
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
        this.scalars = new ScalarForms(exact);
        JsonMapper.Builder readingBack = exact.rebuild().addModule(new ReadBackModule(scalars));
        if (exact.isEnabled(SerializationFeature.WRITE_SINGLE_ELEM_ARRAYS_UNWRAPPED)) {
            readingBack.enable(DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY);
        }
        this.mapper = readingBack.build();
        this.converting = converting(mapper);
    }

    private static JsonMapper converting(JsonMapper exact) {
        return exact.rebuild().enable(MapperFeature.ALLOW_COERCION_OF_SCALARS).build();
    }

    /** Returns a tree that later changes to the value do not reach. Null becomes a JSON null. */
    public JsonNode toTree(@Nullable Object value) {
        if (value == null) {
            return NullNode.getInstance();
        }
        return value instanceof JsonNode tree ? tree.deepCopy() : mapper.valueToTree(value);
    }

    /** Prepares to write the results of a method. */
    public ResultWriter writer(Type declared, @Nullable Class<?> view) {
        return new ResultWriter(this, mapper.writer(), mapper.constructType(declared), view);
    }

    public ScalarForms scalars() {
        return scalars;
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
                mapper.readerFor(javaType), SingletonSupplier.of(() -> converting.readerFor(javaType))::obtain, false);
    }

    /** Prepares to bind trees to a parameter, as Jackson would bind them to a property with its annotations. */
    public Binder binder(Type type, MergedAnnotations annotations, @Nullable Class<?> view) {
        if (!annotations.isPresent(JacksonAnnotation.class)) {
            return binder(type);
        }
        // Jackson keeps a type's deserializer for good, so the annotations need a mapper of their own.
        JsonMapper own = mapper.rebuild()
                .addModule(UnsentProperties.module(view))
                .addModule(new IntrospectorModule(new ParameterAsProperty(annotations)))
                .build();
        JavaType holder =
                own.getTypeFactory().constructParametricType(ParameterAsProperty.Holder.class, own.constructType(type));
        return new Binder(
                own.readerFor(holder).withView(view),
                SingletonSupplier.of(() -> converting(own).readerFor(holder).withView(view))::obtain,
                true);
    }

    /** Jackson would wrap bytes as an opaque object, and formats need to recognize them. */
    private static final class BytesAsBinary extends JsonNodeFactory {

        private static final long serialVersionUID = 1L;

        @Override
        public ValueNode pojoNode(Object value) {
            return value instanceof byte[] bytes ? binaryNode(bytes) : super.pojoNode(value);
        }
    }
}
