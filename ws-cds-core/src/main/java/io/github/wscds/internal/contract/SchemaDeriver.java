package io.github.wscds.internal.contract;

import com.fasterxml.classmate.ResolvedType;
import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonValue;
import com.github.victools.jsonschema.generator.CustomDefinition;
import com.github.victools.jsonschema.generator.CustomPropertyDefinition;
import com.github.victools.jsonschema.generator.FieldScope;
import com.github.victools.jsonschema.generator.Option;
import com.github.victools.jsonschema.generator.OptionPreset;
import com.github.victools.jsonschema.generator.SchemaBuilder;
import com.github.victools.jsonschema.generator.SchemaGenerator;
import com.github.victools.jsonschema.generator.SchemaGeneratorConfigBuilder;
import com.github.victools.jsonschema.generator.SchemaVersion;
import com.github.victools.jsonschema.module.jackson.JacksonOption;
import com.github.victools.jsonschema.module.jackson.JacksonSchemaModule;
import io.github.wscds.annotation.WsIgnore;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.format.ScalarForms;
import io.github.wscds.internal.handler.DataParameter;
import io.github.wscds.internal.handler.Selection;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Derives JSON Schemas from Java types, under the names that the application's mapper gives their properties. */
final class SchemaDeriver {

    static final String DEFINITIONS = "definitions";

    private final Payloads payloads;
    private final boolean inbound;
    private final boolean marking;
    private final Selection selection;
    private final SchemaGenerator generator;

    SchemaDeriver(Payloads payloads, Purpose purpose, Selection selection) {
        this.selection = selection;
        this.inbound = purpose != Purpose.SENT;
        this.marking = purpose == Purpose.TEXT_VALUES;
        this.payloads = payloads;
        SchemaGeneratorConfigBuilder config = new SchemaGeneratorConfigBuilder(
                        SchemaVersion.DRAFT_7, OptionPreset.PLAIN_JSON)
                .with(Option.MAP_VALUES_AS_ADDITIONAL_PROPERTIES, Option.EXTRA_OPEN_API_FORMAT_VALUES)
                .without(Option.SCHEMA_VERSION_INDICATOR);
        config.forTypesInGeneral()
                .withCustomDefinitionProvider(
                        (type, context) -> marking ? markWrapper(type.getErasedType()) : opaque(type))
                .withTypeAttributeOverride((schema, scope, context) -> {
                    forbidAliases(scope.getType().getErasedType(), schema);
                    adjustScalar(scope.getType().getErasedType(), schema);
                });
        config.forFields()
                .withCustomDefinitionProvider((field, context) -> changeForm(annotations(field))
                        ? new CustomPropertyDefinition(
                                anyForm(ResolvableType.forField(field.getRawMember()), annotations(field)),
                                CustomDefinition.AttributeInclusion.NO)
                        : null);
        config.forFields()
                .withPropertyNameOverrideResolver(this::wireName)
                .withIgnoreCheck(field -> wireName(field) == null
                        || annotations(field).stream().anyMatch(annotation -> annotation instanceof WsIgnore))
                .withRequiredCheck(this::isRequired)
                .withNullableCheck(field -> !field.getType().isPrimitive() && !isRequired(field))
                .withInstanceAttributeOverride((schema, field, context) ->
                        Constraints.apply(annotations(field), field.getType().getErasedType(), schema));
        config.with(new JacksonSchemaModule(
                JacksonOption.FLATTENED_ENUMS_FROM_JSONVALUE, JacksonOption.FLATTENED_ENUMS_FROM_JSONPROPERTY));
        this.generator = new SchemaGenerator(config.build());
    }

    private @Nullable String wireName(FieldScope field) {
        Class<?> owner = field.getDeclaringType().getErasedType();
        // A class that is built by a builder shows no property that could be set.
        boolean built = marking && owner.isAnnotationPresent(JsonDeserialize.class);
        return (inbound && !built
                        ? payloads.names().bound(owner, selection.view())
                        : payloads.names().written(owner, selection.view()))
                .get(field.getDeclaredName());
    }

    /** A bean's primitive may have a default, and the mapper may leave out one that is zero. */
    private boolean isRequired(FieldScope field) {
        Class<?> owner = field.getDeclaringType().getErasedType();
        boolean omitted = payloads.names().omitsDefaults()
                || owner.isAnnotationPresent(JsonInclude.class)
                || annotations(field).stream().anyMatch(JsonInclude.class::isInstance);
        return Constraints.forbidNull(annotations(field))
                || (field.getType().isPrimitive() && (inbound ? owner.isRecord() && !omitsZero(field) : !omitted));
    }

    private boolean omitsZero(FieldScope field) {
        JsonInclude own = field.getAnnotationConsideringFieldAndGetter(JsonInclude.class);
        JsonInclude declared =
                own != null ? own : field.getDeclaringType().getErasedType().getAnnotation(JsonInclude.class);
        return declared != null
                ? declared.value() == JsonInclude.Include.NON_DEFAULT
                : payloads.names().omitsDefaults();
    }

    /** Under another name, a value would reach the handler past the schema and the guards. */
    private void forbidAliases(Class<?> type, ObjectNode schema) {
        if (inbound && schema.has("properties")) {
            ReflectionUtils.doWithFields(
                    type,
                    field -> Stream.of(field.getAnnotation(JsonAlias.class).value())
                            .forEach(schema.withObject("/propertyNames/not").withArrayProperty("enum")::add),
                    field -> field.isAnnotationPresent(JsonAlias.class));
        }
    }

    private List<Annotation> annotations(FieldScope field) {
        return Constraints.ofGroups(declared(field), selection.groups());
    }

    private static List<Annotation> declared(FieldScope field) {
        if (!field.isFakeContainerItemScope()) {
            Method getter =
                    field.findGetter() == null ? null : field.findGetter().getRawMember();
            return Stream.concat(
                            Stream.of(field.getRawMember().getAnnotations()),
                            getter == null ? Stream.empty() : Stream.of(getter.getAnnotations()))
                    .toList();
        }
        return field.getRawMember().getAnnotatedType() instanceof AnnotatedParameterizedType list
                ? List.of(list.getAnnotatedActualTypeArguments()[0].getAnnotations())
                : List.of();
    }

    /** A type that stands for one number, such as an id, takes text as that number does. */
    private @Nullable CustomDefinition markWrapper(Class<?> type) {
        boolean wrapsNumber = !type.isEnum()
                && Stream.of(type.getDeclaredMethods())
                        .anyMatch(method -> method.isAnnotationPresent(JsonValue.class)
                                && payloads.scalars().takesText(method.getReturnType()));
        ObjectNode schema = JsonNodeFactory.instance.objectNode();
        return wrapsNumber || JsonNode.class.isAssignableFrom(type)
                ? new CustomDefinition(
                        wrapsNumber ? schema.put(TextValues.TAKES_TEXT, true) : schema,
                        CustomDefinition.DefinitionType.INLINE,
                        CustomDefinition.AttributeInclusion.NO)
                : null;
    }

    /** The fields of these types say nothing of their JSON, and an entity's would show what is hidden. */
    private static @Nullable CustomDefinition opaque(ResolvedType resolved) {
        Class<?> type = resolved.getErasedType();
        ObjectNode schema = JsonNodeFactory.instance.objectNode();
        if (type == byte[].class) {
            schema.put("type", "string").put("contentEncoding", "base64");
        } else if (type.isEnum()
                || !(JsonNode.class.isAssignableFrom(type)
                        || type.isAnnotationPresent(JsonSerialize.class)
                        || type.isAnnotationPresent(JsonDeserialize.class)
                        || MergedAnnotations.from(type).isPresent("jakarta.persistence.Entity")
                        || Stream.of(type.getDeclaredMethods())
                                .anyMatch(method -> method.isAnnotationPresent(JsonValue.class)))) {
            return null;
        }
        return new CustomDefinition(
                schema, CustomDefinition.DefinitionType.INLINE, CustomDefinition.AttributeInclusion.YES);
    }

    synchronized ObjectNode of(Type type) {
        return generator.generateSchema(type);
    }

    /** Returns the schemas of several types in their order, followed by the definitions that they share. */
    synchronized List<ObjectNode> of(List<Type> types) {
        SchemaBuilder builder = generator.buildMultipleSchemaDefinitions();
        List<ObjectNode> schemas = new ArrayList<>();
        types.forEach(type -> schemas.add(builder.createSchemaReference(type)));
        schemas.add(builder.collectDefinitions(DEFINITIONS));
        return schemas;
    }

    /** Tells whether annotations give a value another form than its type's. */
    static boolean changeForm(List<Annotation> annotations) {
        MergedAnnotations merged = MergedAnnotations.from(annotations.toArray(Annotation[]::new));
        return Stream.of(JsonFormat.class, JsonSerialize.class, JsonDeserialize.class)
                .anyMatch(merged::isPresent);
    }

    /** Returns the schema of a value whose form is not known. */
    ObjectNode anyForm(ResolvableType type, List<Annotation> annotations) {
        ObjectNode schema = JsonNodeFactory.instance.objectNode();
        boolean scalar = Stream.of(type, type.getComponentType(), type.getGeneric())
                .anyMatch(part -> ScalarForms.isScalar(part.toClass()));
        // A deserializer or a pattern of the application's own gives text a meaning of its own.
        boolean own = annotations.stream().anyMatch(JsonDeserialize.class::isInstance)
                || DataParameter.hasPattern(annotations);
        return marking && scalar && !own ? schema.put(TextValues.TAKES_TEXT, true) : schema;
    }

    /** Follows the mapper, if it writes a number or a boolean as text, or takes one as that. */
    private void adjustScalar(Class<?> type, ObjectNode schema) {
        if (marking && payloads.scalars().takesText(type)) {
            schema.put(TextValues.TAKES_TEXT, true);
        } else if (!inbound && payloads.scalars().writesText(type)) {
            schema.put("type", "string").remove("format");
        }
    }

    /** What a schema describes. */
    enum Purpose {
        /** What clients send. */
        RECEIVED,
        /** What clients get. */
        SENT,
        /** Where binding takes text for a number or a boolean. Such a schema is not published, and so also looks into entities. */
        TEXT_VALUES
    }
}
