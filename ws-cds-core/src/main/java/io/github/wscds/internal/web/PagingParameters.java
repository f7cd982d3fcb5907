package io.github.wscds.internal.web;

import io.github.wscds.internal.format.Binder;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.format.ScalarForms;
import io.github.wscds.internal.handler.Input;
import io.github.wscds.internal.handler.ParameterSource;
import io.github.wscds.internal.support.EmptyWebRequest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.web.PageableHandlerMethodArgumentResolver;
import org.springframework.data.web.SortHandlerMethodArgumentResolver;
import org.springframework.web.context.request.NativeWebRequest;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.node.MissingNode;

/**
 * Binds {@code Pageable} and {@code Sort} from the data. Spring Data's own resolvers do the work, with the fields of the data
 * in place of the query, so the application's names, defaults and largest page size apply.
 */
final class PagingParameters implements ParameterSource {

    private final BeanFactory beans;
    private final Payloads payloads;

    PagingParameters(BeanFactory beans, Payloads payloads) {
        this.beans = beans;
        this.payloads = payloads;
    }

    @Override
    public @Nullable Supply prepare(MethodParameter parameter, String place) {
        Function<NativeWebRequest, Object> resolver = resolver(parameter);
        // An application may have taught its mapper these types.
        if (resolver == null
                || MergedAnnotations.from(parameter.getParameterAnnotations()).isPresent(JsonDeserialize.class)
                || payloads.binder(parameter.getParameterType()).canCreate()) {
            return null;
        }
        DataAsQuery empty = new DataAsQuery(MissingNode.getInstance());
        var unused = resolver.apply(empty);
        String name = String.valueOf(parameter.getParameterName());
        return new Supply(
                call -> resolver.apply(new DataAsQuery(
                        call.data().path(name).isObject() ? call.data().get(name) : call.data())),
                List.copyOf(empty.asked.values()),
                true);
    }

    private @Nullable Function<NativeWebRequest, Object> resolver(MethodParameter parameter) {
        Class<?> type = parameter.getParameterType();
        if (type == Sort.class) {
            SortHandlerMethodArgumentResolver sorts =
                    bean(SortHandlerMethodArgumentResolver.class, SortHandlerMethodArgumentResolver::new);
            return query -> sorts.resolveArgument(parameter, null, query, null);
        }
        if (type == Pageable.class || type == PageRequest.class) {
            PageableHandlerMethodArgumentResolver pages =
                    bean(PageableHandlerMethodArgumentResolver.class, PageableHandlerMethodArgumentResolver::new);
            return query -> pages.resolveArgument(parameter, null, query, null);
        }
        return null;
    }

    private <T> T bean(Class<T> type, Supplier<T> fallback) {
        return beans.getBeanProvider(type).orderedStream().findFirst().orElseGet(fallback);
    }

    /** Spring Data asks for the page and the size as single parameters, and for the sort as a repeated one. */
    private static final class DataAsQuery extends EmptyWebRequest {

        private final JsonNode data;
        private final Map<String, Input> asked = new LinkedHashMap<>();

        DataAsQuery(JsonNode data) {
            this.data = data;
        }

        @Override
        public @Nullable String getParameter(String name) {
            asked.put(name, new Input(name, Long.class, false, false, List.of()));
            JsonNode number = ScalarForms.fromText(data.path(name));
            if (number.isMissingNode() || number.isNull()) {
                return null;
            }
            if (!number.isIntegralNumber() || !number.canConvertToInt()) {
                throw Binder.invalid(name, number.isIntegralNumber() ? "is out of range" : "must be a whole number");
            }
            return number.asString();
        }

        @Override
        public String @Nullable [] getParameterValues(String name) {
            asked.put(name, new Input(name, Object.class, false, false, List.of()));
            JsonNode value = data.path(name);
            if (value.isMissingNode() || value.isNull()) {
                return null;
            }
            List<JsonNode> orders = value.isArray() ? value.valueStream().toList() : List.of(value);
            if (!orders.stream().allMatch(JsonNode::isString)) {
                throw Binder.invalid(name, "must be a string such as \"name,desc\", or an array of those");
            }
            return orders.stream().map(JsonNode::stringValue).toArray(String[]::new);
        }
    }
}
