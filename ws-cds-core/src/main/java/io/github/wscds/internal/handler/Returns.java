package io.github.wscds.internal.handler;

import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.format.ResultWriter;
import io.github.wscds.internal.model.BeanType;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.model.HandlerModel;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpEntity;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncTask;

/**
 * What a method declares about its result.
 *
 * @param type the value that reaches the client, without the futures and envelopes around it
 * @param streams whether there are many such values, which are sent as progress
 * @param status what {@code @ResponseStatus} says, or null
 */
public record Returns(
        Type type,
        boolean streams,
        Selection selection,
        @Nullable ResponseStatus status,
        ResultWriter writer) {

    /** Spring Messaging's envelope, which an application need not have. */
    private static final String MESSAGE = "org.springframework.messaging.Message";

    private static final List<Class<?>> WRAPPERS = List.of(
            Optional.class,
            HttpEntity.class,
            ServerSentEvent.class,
            CompletionStage.class,
            Future.class,
            DeferredResult.class,
            WebAsyncTask.class,
            Callable.class,
            Flow.Publisher.class);

    /** These write to an HTTP response, or choose a page. By name, as some are optional or deprecated. */
    private static final Map<String, String> UNSUPPORTED = Map.of(
            "org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter",
            "Return a Flux or a Flow.Publisher, or call WsCall.progress().",
            "org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody",
            "Return a byte[], or a Flux or a Flow.Publisher of parts.",
            "org.springframework.core.io.Resource",
            "Return its bytes, or a URL at which a controller serves it.",
            "org.springframework.http.HttpHeaders",
            "Return a Map, such as that of toSingleValueMap().",
            "org.springframework.web.servlet.ModelAndView",
            "Return the data itself.",
            "org.springframework.web.servlet.View",
            "Return the data itself.",
            "org.springframework.http.converter.json.MappingJacksonValue",
            "Return the value itself, and put @JsonView on the method.");

    /** A type such as {@code T extends Comparable<T>} has no end. */
    private static final int MAX_DEPTH = 8;

    private static final ClassValue<Set<String>> SUPERTYPES = new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
            Set<String> names = new HashSet<>(Set.of(type.getName()));
            Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                    .forEach(parent -> names.addAll(get(parent)));
            names.removeIf(name -> !name.equals(MESSAGE) && !UNSUPPORTED.containsKey(name));
            return Set.copyOf(names);
        }
    };

    /** Returns the declaration of something that is no method. */
    static Returns anything(Payloads payloads) {
        return new Returns(Object.class, false, Selection.NONE, null, payloads.writer(Object.class, null));
    }

    static Returns of(Method method, BeanType bean, Payloads payloads) {
        String place = HandlerModel.describe(bean, method);
        ResolvableType value = ResolvableType.forMethodReturnType(method, bean.type());
        boolean streams = false;
        for (int depth = 0; depth < MAX_DEPTH; depth++) {
            ResolvableType content = content(value);
            if (content == null) {
                break;
            }
            ReactiveAdapter adapter = adapter(value);
            streams |= Flow.Publisher.class.isAssignableFrom(value.toClass())
                    || (adapter != null && adapter.isMultiValue());
            value = content;
        }
        check(value.toClass(), place);
        Selection selection = Selection.of(method, place);
        Type type = toType(value, MAX_DEPTH);
        ResponseStatus status = AnnotatedElementUtils.findMergedAnnotation(method, ResponseStatus.class);
        return new Returns(
                type,
                streams,
                selection,
                status != null ? status : AnnotatedElementUtils.findMergedAnnotation(bean.type(), ResponseStatus.class),
                payloads.writer(type, selection.view()));
    }

    /**
     * Checks the class of a result.
     *
     * @throws DeclarationException if only an HTTP response can carry it
     */
    public static void check(Class<?> type, String place) {
        for (String name : SUPERTYPES.get(type)) {
            String remedy = UNSUPPORTED.get(name);
            if (remedy != null) {
                throw new DeclarationException(
                        place, "returns a " + type.getSimpleName() + ", which only an HTTP response can carry", remedy);
            }
        }
    }

    public static boolean isMessage(Class<?> type) {
        return SUPERTYPES.get(type).contains(MESSAGE);
    }

    /** Returns what a future or an envelope holds, or null for any other type. */
    private static @Nullable ResolvableType content(ResolvableType type) {
        for (Class<?> wrapper : WRAPPERS) {
            if (wrapper.isAssignableFrom(type.toClass())) {
                return type.as(wrapper).getGeneric();
            }
        }
        return adapter(type) != null || isMessage(type.toClass()) ? type.getGeneric() : null;
    }

    private static @Nullable ReactiveAdapter adapter(ResolvableType type) {
        return ReactiveAdapterRegistry.getSharedInstance().getAdapter(type.toClass());
    }

    /** Returns a type without variables or wildcards. */
    private static Type toType(ResolvableType type, int depth) {
        if (!type.hasGenerics() || depth == 0) {
            return type.toClass();
        }
        return ResolvableType.forClassWithGenerics(
                        type.toClass(),
                        Stream.of(type.getGenerics())
                                .map(argument -> ResolvableType.forType(toType(argument, depth - 1)))
                                .toArray(ResolvableType[]::new))
                .getType();
    }
}
