package io.github.wscds.internal.entity;

import io.github.wscds.Audience;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsEntity;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.model.EventModel;
import io.github.wscds.internal.model.ServiceModel;
import io.github.wscds.spi.WsEntityHooks;
import java.lang.reflect.RecordComponent;
import java.util.Locale;
import java.util.stream.Stream;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.BeanWrapper;
import org.springframework.data.util.DirectFieldAccessFallbackBeanWrapper;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Tells the right clients of a change to one entity. It is called inside the transaction, so they hear after the commit. */
final class Announcer<T> {

    private final WsEntity declared;
    private final String name;
    private final ServiceModel service;
    private final Shape shape;
    private final WsEntityHooks<T> hooks;

    Announcer(WsEntity declared, String name, ServiceModel service, Shape shape, WsEntityHooks<T> hooks) {
        this.declared = declared;
        this.name = name;
        this.service = service;
        this.shape = shape;
        this.hooks = hooks;
    }

    void check(Class<T> type, String place) {
        for (WsEntityHooks.Change change : WsEntityHooks.Change.values()) {
            EventModel event = service.events().get(event(change));
            for (RecordComponent component : event == null
                    ? new RecordComponent[0]
                    : event.payload().type().getRecordComponents()) {
                if (!new DirectFieldAccessFallbackBeanWrapper(BeanUtils.instantiateClass(type))
                                .isReadableProperty(component.getName())
                        && ReflectionUtils.findField(type, component.getName()) == null) {
                    throw new DeclarationException(
                            place,
                            "has no property '" + component.getName() + "' for the event " + event(change),
                            "Name the record's components after the entity's.");
                }
            }
            if (event != null && event.payload().includes() && overrides("audience", Object.class)) {
                throw new DeclarationException(
                        place,
                        "has two audiences for " + event(change) + ", and each would widen the other",
                        "Keep either WsEntityHooks.audience() or the event's including filters.");
            }
            boolean broadcasts =
                    event != null ? !event.payload().includes() : declared.broadcast() != WsEntity.Broadcast.NONE;
            if (broadcasts && overrides("restrict", WsSocket.class) && !overrides("audience", Object.class)) {
                throw new DeclarationException(
                        place,
                        "restricts its rows, but " + event(change) + " would tell everyone of them",
                        "Override WsEntityHooks.audience(), declare that event with filters, or set broadcast = NONE.");
            }
        }
    }

    private boolean overrides(String method, Class<?> parameter) {
        return ClassUtils.getMethod(AopUtils.getTargetClass(hooks), method, parameter)
                        .getDeclaringClass()
                != WsEntityHooks.class;
    }

    private String event(WsEntityHooks.Change change) {
        return name + ":" + change.name().toLowerCase(Locale.ROOT) + "d";
    }

    void announce(WsEntityHooks.Change change, T entity, WsSocket socket) {
        EventModel event = service.events().get(event(change));
        if (event == null && declared.broadcast() == WsEntity.Broadcast.NONE) {
            return;
        }
        Object payload = event != null
                ? fill(event.payload().type(), entity)
                : declared.broadcast() == WsEntity.Broadcast.DATA ? shape.read(entity, null) : shape.keyOf(entity);
        Audience audience = hooks.audience(entity);
        if (audience == null) {
            boolean decided = declared.read().length == 0
                    || (event != null && event.payload().includes());
            audience = decided ? Audience.everyone() : Audience.roles(declared.read());
        }
        if (declared.broadcastAll()) {
            socket.broadcastAll(event(change), payload, audience);
        } else {
            socket.broadcast(event(change), payload, audience);
        }
    }

    private static Object fill(Class<?> record, Object entity) {
        BeanWrapper source = new DirectFieldAccessFallbackBeanWrapper(entity);
        Object[] values = Stream.of(record.getRecordComponents())
                .map(component -> source.getPropertyValue(component.getName()))
                .toArray();
        return BeanUtils.instantiateClass(BeanUtils.getResolvableConstructor(record), values);
    }
}
