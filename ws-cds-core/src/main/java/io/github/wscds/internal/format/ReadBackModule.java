package io.github.wscds.internal.format;

import com.fasterxml.jackson.annotation.JsonFormat;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.DeserializationProblemHandler;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.std.DelegatingDeserializer;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.StringNode;
import tools.jackson.databind.type.ArrayType;

/**
 * Makes the exceptions to exact binding: a number, a boolean or an enum is also read in the form in which the server
 * writes it, and a number that JavaScript would round is also read from text.
 */
final class ReadBackModule extends SimpleModule {

    private static final long serialVersionUID = 1L;

    private final transient ScalarForms forms;

    ReadBackModule(ScalarForms forms) {
        this.forms = forms;
    }

    @Override
    public void setupModule(SetupContext context) {
        context.addHandler(new WrappedNumbers());
        context.addDeserializerModifier(new ValueDeserializerModifier() {
            private static final long serialVersionUID = 1L;

            @Override
            public ValueDeserializer<?> modifyDeserializer(
                    DeserializationConfig config, BeanDescription.Supplier bean, ValueDeserializer<?> own) {
                return ScalarForms.isScalar(bean.getBeanClass()) ? wrap(own, bean.getBeanClass()) : own;
            }

            @Override
            public ValueDeserializer<?> modifyEnumDeserializer(
                    DeserializationConfig config,
                    JavaType type,
                    BeanDescription.Supplier bean,
                    ValueDeserializer<?> own) {
                return type.getRawClass().isEnum() ? wrap(own, type.getRawClass()) : own;
            }

            @Override
            public ValueDeserializer<?> modifyArrayDeserializer(
                    DeserializationConfig config,
                    ArrayType type,
                    BeanDescription.Supplier bean,
                    ValueDeserializer<?> own) {
                // Jackson reads the elements of these itself. Bytes are Base64.
                Class<?> element = type.getContentType().getRawClass();
                return element.isPrimitive() && element != byte.class && element != char.class
                        ? wrap(own, element)
                        : own;
            }
        });
    }

    /** A deserializer of the application's own decides for itself what it takes. */
    private ValueDeserializer<?> wrap(ValueDeserializer<?> own, Class<?> scalar) {
        return own.getClass().getName().startsWith("tools.jackson.")
                ? new OtherForms(own, scalar, forms.takesText(scalar), forms.writesIndex(scalar))
                : own;
    }

    /** Turns the other forms of a value into its usual one, and leaves the rest to Jackson's deserializer. */
    private static final class OtherForms extends DelegatingDeserializer {

        private final Class<?> scalar;
        private final boolean text;
        private final boolean index;

        OtherForms(ValueDeserializer<?> own, Class<?> scalar, boolean text, boolean index) {
            super(own);
            this.scalar = scalar;
            this.text = text;
            this.index = index;
        }

        @Override
        protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> own) {
            return new OtherForms(own, scalar, text, index);
        }

        @Override
        public ValueDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty property) {
            ValueDeserializer<?> own = context.handleSecondaryContextualization(
                    _delegatee, property, context.constructType(handledType()));
            JsonFormat.Shape shape =
                    findFormatOverrides(context, property, scalar).getShape();
            boolean asText = text
                    || (!scalar.isEnum() && (shape == JsonFormat.Shape.STRING || hasSerializer(context, property)));
            boolean asIndex = index
                    || (shape.isNumeric()
                            && (scalar.isEnum() || ClassUtils.resolvePrimitiveIfNecessary(scalar) == Boolean.class));
            return asText || asIndex ? new OtherForms(own, scalar, asText, asIndex) : own;
        }

        private static boolean hasSerializer(DeserializationContext context, @Nullable BeanProperty property) {
            AnnotatedMember member = property == null ? null : property.getMember();
            AnnotationIntrospector annotations = context.getAnnotationIntrospector();
            return member != null
                    && (annotations.findSerializer(context.getConfig(), member) != null
                            || annotations.findContentSerializer(context.getConfig(), member) != null);
        }

        @Override
        public @Nullable Object deserialize(JsonParser parser, DeserializationContext context) {
            if (index && scalar.isEnum() && parser.currentToken().isScalarValue()) {
                // The index is text if the mapper writes all numbers so.
                int ordinal = parser.getString().matches("0|[1-9]\\d{0,8}") ? Integer.parseInt(parser.getString()) : -1;
                if (ordinal >= 0 && ordinal < scalar.getEnumConstants().length) {
                    return scalar.getEnumConstants()[ordinal];
                }
            }
            if (scalar.isEnum() || (!index && parser.currentToken().isNumeric())) {
                return _delegatee.deserialize(parser, context);
            }
            try (JsonParser usual = context.treeAsTokens(usual(context.readTree(parser)))) {
                usual.nextToken();
                return _delegatee.deserialize(usual, context);
            }
        }

        @Override
        public @Nullable Object deserializeWithType(
                JsonParser parser, DeserializationContext context, TypeDeserializer types) {
            // These carry no type id, and Jackson's own deserializers pass it by too.
            return handledType().isPrimitive() || ClassUtils.isPrimitiveWrapper(handledType())
                    ? deserialize(parser, context)
                    : super.deserializeWithType(parser, context, types);
        }

        private JsonNode usual(JsonNode value) {
            if (value.isArray()) {
                return JsonNodeFactory.instance
                        .arrayNode()
                        .addAll(value.valueStream().map(this::usual).toList());
            }
            if (index && value.isValueNode() && value.asString("").matches("[01]")) {
                return BooleanNode.valueOf(value.asString().equals("1"));
            }
            return text ? ScalarForms.fromText(value) : value;
        }
    }

    /** Reads text into a type that stands for one number, such as an id with {@code @JsonValue}. */
    private static final class WrappedNumbers extends DeserializationProblemHandler {

        @Override
        public Object handleMissingInstantiator(
                DeserializationContext context,
                Class<?> type,
                @Nullable ValueInstantiator creators,
                @Nullable JsonParser parser,
                String message) {
            if (creators == null || parser == null || !parser.hasToken(JsonToken.VALUE_STRING)) {
                return NOT_HANDLED;
            }
            JsonNode number = ScalarForms.fromText(StringNode.valueOf(parser.getString()));
            if (number.isIntegralNumber() && number.canConvertToLong() && creators.canCreateFromLong()) {
                return creators.createFromLong(context, number.longValue());
            }
            if (number.isIntegralNumber() && creators.canCreateFromBigInteger()) {
                return creators.createFromBigInteger(context, number.bigIntegerValue());
            }
            return number.isNumber() && creators.canCreateFromBigDecimal()
                    ? creators.createFromBigDecimal(context, number.decimalValue())
                    : NOT_HANDLED;
        }
    }
}
