package io.github.wscds.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.wscds.WsCall;
import io.github.wscds.internal.handler.ParameterSource;
import io.github.wscds.internal.identity.KeptValues;
import io.github.wscds.internal.model.DeclarationException;
import jakarta.servlet.http.Cookie;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.config.BeanExpressionContext;
import org.springframework.beans.factory.config.BeanExpressionResolver;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.convert.ConversionService;
import org.springframework.http.HttpHeaders;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ValueConstants;
import org.springframework.web.util.UriUtils;
import org.springframework.web.util.WebUtils;

/** Supplies the parameters whose annotations name the handshake, the message's headers or the application's settings. */
final class AnnotatedParameters implements ParameterSource {

    private static final String HEADER = "org.springframework.messaging.handler.annotation.Header";
    private static final String HEADERS = "org.springframework.messaging.handler.annotation.Headers";

    /** Under STOMP the server sets the headers with these names, so code that was moved here would trust a client's. */
    private static final Predicate<String> SET_BY_STOMP =
            Pattern.compile("simp[A-Z].*").asMatchPredicate();

    private final ConfigurableListableBeanFactory beans;
    private final Supplier<ConversionService> conversions;
    private final KeptValues kept;

    AnnotatedParameters(
            ConfigurableListableBeanFactory beans, Supplier<ConversionService> conversions, KeptValues kept) {
        this.beans = beans;
        this.conversions = conversions;
        this.kept = kept;
    }

    @Override
    public @Nullable Supply prepare(MethodParameter parameter, String place) {
        Function<WsCall, @Nullable Object> value =
                value(parameter, MergedAnnotations.from(parameter.getParameterAnnotations()), place);
        return value == null ? null : Supply.of(value);
    }

    private @Nullable Function<WsCall, @Nullable Object> value(
            MethodParameter parameter, MergedAnnotations annotations, String place) {
        Class<?> type = parameter.getParameterType();
        boolean map = Map.class.isAssignableFrom(type);
        if (annotations.isPresent(RequestHeader.class)) {
            if (map || type == HttpHeaders.class) {
                return call -> map
                        ? asMap(call.socket().handshake().headers()::forEach, type)
                        : call.socket().handshake().headers();
            }
            NamedValue header = named("header", annotations.get(RequestHeader.class), parameter, place);
            return call ->
                    header.convert(oneOrAll(call.socket().handshake().headers().get(header.name())));
        }
        if (annotations.isPresent(RequestParam.class)) {
            if (map && annotations.get(RequestParam.class).hasDefaultValue("name")) {
                return call -> asMap(call.socket().handshake().query()::forEach, type);
            }
            NamedValue query = named("query parameter", annotations.get(RequestParam.class), parameter, place);
            return call ->
                    query.convert(oneOrAll(call.socket().handshake().query().get(query.name())));
        }
        if (annotations.isPresent(CookieValue.class)) {
            return cookie(named("cookie", annotations.get(CookieValue.class), parameter, place), parameter);
        }
        if (annotations.isPresent(RequestAttribute.class)) {
            NamedValue attribute =
                    named("request attribute", annotations.get(RequestAttribute.class), parameter, place);
            Function<WsCall, @Nullable Object> found =
                    kept.keep("attribute " + attribute.name(), request -> request.getAttribute(attribute.name()));
            return call -> attribute.convert(found.apply(call));
        }
        if (annotations.isPresent(Value.class)) {
            String expression = annotations.get(Value.class).getString("value");
            return call ->
                    NamedValue.converter(conversions.get()).convertIfNecessary(evaluate(expression), type, parameter);
        }
        if (annotations.isPresent(HEADERS)) {
            return messageHeaders(type, place);
        }
        return annotations.isPresent(HEADER)
                ? messageHeader(named("message header", annotations.get(HEADER), parameter, place), place)
                : null;
    }

    private Function<WsCall, @Nullable Object> cookie(NamedValue cookie, MethodParameter parameter) {
        Function<WsCall, @Nullable Object> found = kept.keep("cookie " + cookie.name(), request -> {
            Cookie sent = WebUtils.getCookie(request, cookie.name());
            return sent == null ? null : sent.getValue();
        });
        boolean whole = parameter.nestedIfOptional().getNestedParameterType() == Cookie.class;
        return call -> {
            if (!(found.apply(call) instanceof String value)) {
                return cookie.convert(null);
            }
            try {
                return cookie.convert(whole ? new Cookie(cookie.name(), value) : UriUtils.decode(value, UTF_8));
            } catch (IllegalArgumentException badEscape) {
                throw cookie.refusal("is not valid");
            }
        };
    }

    private static Function<WsCall, @Nullable Object> messageHeader(NamedValue header, String place) {
        if (SET_BY_STOMP.test(header.name())) {
            throw new DeclarationException(
                    place,
                    "takes STOMP's header '" + header.name() + "', which a client could forge here",
                    "Take WsSocket or Principal instead.");
        }
        String name = header.name().replaceFirst("^nativeHeaders\\.", "");
        return call -> header.convert(call.headers().get(name));
    }

    private static Function<WsCall, @Nullable Object> messageHeaders(Class<?> type, String place) {
        if (type != Map.class) {
            throw new DeclarationException(
                    place, "has @Headers on a " + type.getSimpleName(), "Take a Map, or WsHeaders.");
        }
        return call -> {
            Map<String, Object> headers = new LinkedHashMap<>(call.headers().asMap());
            headers.keySet().removeIf(SET_BY_STOMP);
            return headers;
        };
    }

    private NamedValue named(String kind, MergedAnnotation<?> annotation, MethodParameter parameter, String place) {
        String name =
                annotation.getString("name").isEmpty() ? parameter.getParameterName() : annotation.getString("name");
        if (name == null) {
            throw new DeclarationException(
                    place,
                    "was compiled without parameter names",
                    "Compile with -parameters, or name the " + kind + ".");
        }
        String fallback = annotation
                .getValue("defaultValue", String.class)
                .filter(text -> !text.equals(ValueConstants.DEFAULT_NONE))
                .orElse(null);
        return new NamedValue(
                kind,
                String.valueOf(evaluate(name)),
                annotation.getBoolean("required") && !parameter.isOptional(),
                fallback == null ? null : () -> evaluate(fallback),
                parameter,
                conversions);
    }

    private @Nullable Object evaluate(String text) {
        String resolved = beans.resolveEmbeddedValue(text);
        BeanExpressionResolver expressions = beans.getBeanExpressionResolver();
        return expressions == null ? resolved : expressions.evaluate(resolved, new BeanExpressionContext(beans, null));
    }

    private static @Nullable Object oneOrAll(@Nullable List<String> values) {
        if (values == null || values.isEmpty()) {
            return null;
        }
        return values.size() == 1 ? values.get(0) : values.toArray(String[]::new);
    }

    private static Object asMap(Consumer<BiConsumer<String, List<String>>> entries, Class<?> type) {
        MultiValueMap<String, String> copy = new LinkedMultiValueMap<>();
        entries.accept(copy::addAll);
        return MultiValueMap.class.isAssignableFrom(type) ? copy : copy.toSingleValueMap();
    }
}
