package io.github.wscds.internal.model;

import io.github.wscds.Audience;
import io.github.wscds.annotation.WsService;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;

/**
 * Everything that is served at one path.
 *
 * @param name the simple name of the first service class
 * @param formats the formats that clients may ask for, or none if they may ask for any
 * @param requires roles, of which a client needs one, or the pseudo roles of {@link WsService}
 * @param operators an audience that holds nothing but the service's operators
 * @param guards the beans that guard its contexts
 * @param beans its service beans
 * @param advisers the beans that are no service and have exception handlers
 * @param outbox whether all its events go through the outbox
 */
public record ServiceModel(
        String path,
        String name,
        String format,
        List<String> formats,
        Set<String> requires,
        Audience operators,
        Map<String, HandlerModel> handlers,
        Map<String, EventModel> events,
        List<String> guards,
        List<BeanType> beans,
        List<BeanType> advisers,
        boolean outbox) {

    /** Returns an annotation of any of its beans, or null. */
    public <A extends Annotation> @Nullable A annotation(Class<A> type) {
        return beans.stream()
                .map(bean -> AnnotatedElementUtils.findMergedAnnotation(bean.type(), type))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }
}
