package io.github.wscds.internal.web;

import com.fasterxml.jackson.annotation.JacksonInject;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.github.wscds.WsFacade;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.handler.DataParameter;
import io.github.wscds.internal.handler.ParameterSource;
import io.github.wscds.internal.model.DeclarationException;
import jakarta.validation.Constraint;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.http.HttpEntity;
import org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.SessionAttribute;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * Stops startup for a parameter that is meant to come from the server, but that nothing supplies on a socket. It would
 * otherwise be bound from whatever a client sends.
 */
final class UnsupportedParameters implements ParameterSource {

    private static final String FROM_DATA = "To take it from the message's data, remove the annotation.";
    private static final String INJECT = "Inject it into the bean.";

    /** The remedies, by the start of an annotation's name. */
    private static final Map<String, String> ANNOTATIONS = Map.ofEntries(
            Map.entry(
                    "org.springframework.web.bind.annotation.PathVariable",
                    "A service's path has no variables. " + FROM_DATA),
            Map.entry("org.springframework.web.bind.annotation.MatrixVariable", "Use @RequestParam. " + FROM_DATA),
            Map.entry("org.springframework.web.bind.annotation.ModelAttribute", FROM_DATA),
            Map.entry("org.springframework.web.bind.annotation.RequestPart", FROM_DATA),
            Map.entry(
                    "org.springframework.web.bind.annotation.SessionAttribute",
                    "Have a filter copy it into the request and use @RequestAttribute, or keep it in a WsAttribute."),
            Map.entry("org.springframework.messaging.handler.annotation.DestinationVariable", FROM_DATA),
            Map.entry("org.springframework.beans.factory.annotation.Autowired", INJECT),
            Map.entry(JacksonInject.class.getName(), INJECT),
            Map.entry("org.springframework.security.core.annotation.", "Add spring-boot-starter-security."),
            Map.entry(
                    "org.springframework.security.web.bind.annotation.",
                    "Use @AuthenticationPrincipal of org.springframework.security.core.annotation."),
            Map.entry(
                    "org.springframework.security.oauth2.client.annotation.",
                    "Ask an OAuth2AuthorizedClientManager for it."),
            Map.entry("jakarta.websocket.", FROM_DATA),
            Map.entry("jakarta.ws.rs.", "Use @RequestHeader, @CookieValue or @RequestParam. " + FROM_DATA));

    private static final Set<String> SERVER_SOURCES = Set.of(
            RequestHeader.class.getName(),
            CookieValue.class.getName(),
            RequestAttribute.class.getName(),
            SessionAttribute.class.getName(),
            "org.springframework.security.core.annotation.AuthenticationPrincipal",
            "org.springframework.security.core.annotation.CurrentSecurityContext");

    private static final List<String> PACKAGES = List.of(
            "jakarta.",
            "org.springframework.web.",
            "org.springframework.ui.",
            "org.springframework.messaging.",
            "reactor.core.");

    private static final List<Class<?>> TYPES = List.of(
            WsFacade.class, HttpEntity.class, InputStream.class, OutputStream.class, Reader.class, Writer.class);

    /** Every interface is a projection to the first. The others have been dealt with, if the parameter is theirs. */
    private static final List<String> IRRELEVANT_RESOLVERS = List.of(
            "org.springframework.data.web.Proxying",
            "org.springframework.data.web.Pageable",
            "org.springframework.data.web.Sort",
            "org.springframework.web.");

    private final Payloads payloads;
    private final Supplier<Map<Object, Predicate<MethodParameter>>> resolvers;

    UnsupportedParameters(ConfigurableListableBeanFactory beans, Payloads payloads) {
        this.payloads = payloads;
        this.resolvers = SingletonSupplier.of(() -> resolvers(beans))::obtain;
    }

    static @Nullable Supply refuseAnnotations(MethodParameter parameter, String place) {
        MergedAnnotations annotations = MergedAnnotations.from(parameter.getParameterAnnotations());
        annotations.forEach(annotation -> ANNOTATIONS.forEach((name, remedy) -> {
            if (annotation.getType().getName().startsWith(name)) {
                throw new DeclarationException(
                        place,
                        "has @" + annotation.getType().getSimpleName() + " on " + describe(parameter)
                                + ", which a socket cannot supply",
                        remedy);
            }
        }));
        if (annotations.get(JsonProperty.class).getValue("access").orElse("").equals(JsonProperty.Access.READ_ONLY)) {
            throw new DeclarationException(
                    place,
                    "has read-only access on " + describe(parameter),
                    "Use @WsIgnore to keep clients from setting it.");
        }
        return null;
    }

    @Override
    public @Nullable Supply prepare(MethodParameter parameter, String place) {
        Class<?> type = parameter.nestedIfOptional().getNestedParameterType();
        if (PACKAGES.stream().anyMatch(type.getName()::startsWith)
                || TYPES.stream().anyMatch(unsupported -> unsupported.isAssignableFrom(type))
                || (type.getName().startsWith("org.springframework.security.")
                        && !payloads.binder(type).canCreate())) {
            throw new DeclarationException(
                    place,
                    "has a parameter of type " + type.getSimpleName() + ", which a client cannot send",
                    "Take WsSocket or WsHandshake instead, or @AuthenticationPrincipal for the user, inject it into the bean, or add a WsArgumentResolver.");
        }
        refuseWithin(ResolvableType.forMethodParameter(parameter), place, new HashSet<>());
        if (!DataParameter.isBody(parameter)) {
            resolvers.get().forEach((resolver, supports) -> {
                if (supports.test(parameter) && (hasOwnAnnotation(parameter) || !takesAnything(supports))) {
                    throw new DeclarationException(
                            place,
                            "has " + describe(parameter) + ", which "
                                    + resolver.getClass().getName()
                                    + " supplies in a controller, but which a client could forge here",
                            "Supply it with a WsArgumentResolver bean. If it is meant to come from the message's data, mark it @RequestBody.");
                }
            });
        }
        return null;
    }

    /** Such an annotation has no effect inside the data, so the client would set what is meant to come from the server. */
    private static void refuseWithin(ResolvableType type, String place, Set<Class<?>> seen) {
        Class<?> owner = type.isArray() ? type.getComponentType().toClass() : type.toClass();
        if (!owner.getName().startsWith("java.") && !seen.add(owner)) {
            return;
        }
        for (ResolvableType argument : type.getGenerics()) {
            if (argument.getType() instanceof Class<?> || argument.getType() instanceof ParameterizedType) {
                refuseWithin(argument, place, seen);
            }
        }
        if (owner.getName().startsWith("java.")) {
            return;
        }
        for (Constructor<?> constructor : owner.getDeclaredConstructors()) {
            for (Parameter part : constructor.getParameters()) {
                MergedAnnotations.from(part).stream()
                        .map(MergedAnnotation::getType)
                        .filter(annotation -> SERVER_SOURCES.contains(annotation.getName()))
                        .findFirst()
                        .ifPresent(annotation -> {
                            throw new DeclarationException(
                                    place,
                                    "takes a " + owner.getSimpleName() + " with @" + annotation.getSimpleName()
                                            + " on '" + part.getName() + "', which a client would set",
                                    "Move it to a parameter of the handler.");
                        });
            }
        }
        ReflectionUtils.doWithFields(
                owner,
                field -> refuseWithin(ResolvableType.forField(field), place, seen),
                field -> !Modifier.isStatic(field.getModifiers()));
    }

    private static boolean hasOwnAnnotation(MethodParameter parameter) {
        return Stream.of(parameter.getParameterAnnotations())
                .map(Annotation::annotationType)
                .anyMatch(type -> !type.isAnnotationPresent(Constraint.class)
                        && Stream.of(
                                        "jakarta.",
                                        "org.springframework.",
                                        "com.fasterxml.",
                                        "tools.jackson.",
                                        "io.github.wscds.annotation.")
                                .noneMatch(type.getName()::startsWith));
    }

    /** A resolver that binds any parameter from the query says nothing about this one. */
    private static boolean takesAnything(Predicate<MethodParameter> supports) {
        Method probe = ClassUtils.getMethod(Probe.class, "handle", String.class, Probe.Data.class);
        return Stream.of(new MethodParameter(probe, 0), new MethodParameter(probe, 1))
                .anyMatch(supports);
    }

    private static Map<Object, Predicate<MethodParameter>> resolvers(ConfigurableListableBeanFactory beans) {
        Map<Object, Predicate<MethodParameter>> found = new LinkedHashMap<>();
        beans.getBeanProvider(RequestMappingHandlerAdapter.class).stream()
                .flatMap(adapter ->
                        Stream.ofNullable(adapter.getArgumentResolvers()).flatMap(List::stream))
                .forEach(resolver -> found.put(resolver, resolver::supportsParameter));
        if (ClassUtils.isPresent("org.springframework.messaging.Message", beans.getBeanClassLoader())) {
            Stomp.addResolvers(beans, found);
        }
        found.keySet().removeIf(resolver -> IRRELEVANT_RESOLVERS.stream()
                .anyMatch(resolver.getClass().getName()::startsWith));
        return found;
    }

    private static String describe(MethodParameter parameter) {
        return "the parameter '" + parameter.getParameter().getName() + "'";
    }

    /** A handler whose parameters say nothing about their source. */
    private interface Probe {

        @SuppressWarnings("unused") // It is only inspected.
        void handle(String text, Data data);

        record Data() {}
    }

    private static final class Stomp {

        static void addResolvers(BeanFactory beans, Map<Object, Predicate<MethodParameter>> found) {
            beans.getBeanProvider(SimpAnnotationMethodMessageHandler.class).stream()
                    .flatMap(handler -> handler.getCustomArgumentResolvers().stream())
                    .forEach(resolver -> found.put(resolver, resolver::supportsParameter));
        }
    }
}
