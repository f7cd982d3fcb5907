package io.github.wscds.internal.model;

import io.github.wscds.Audience;
import io.github.wscds.annotation.WsService;
import java.util.List;
import java.util.Map;
import java.util.Set;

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
        boolean outbox) {}
