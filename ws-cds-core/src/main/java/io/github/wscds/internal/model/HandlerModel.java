package io.github.wscds.internal.model;

import io.github.wscds.Audience;
import io.github.wscds.annotation.WsBroadcast;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.internal.format.EventNames;
import io.github.wscds.internal.format.WsKitFormat;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncTask;

/**
 * A method that handles an event.
 *
 * @param broadcast the event that its result is emitted as, or null
 * @param audience the filters on the method, for that event
 */
public record HandlerModel(
        String event,
        BeanType bean,
        Method method,
        WsEvent declared,
        @Nullable String broadcast,
        Audience audience,
        boolean outbox) {

    static HandlerModel of(BeanType bean, Method method, WsEvent declared, ModelRules rules) {
        String place = describe(bean, method);
        if (Modifier.isPrivate(method.getModifiers()) || Modifier.isStatic(method.getModifiers())) {
            throw new DeclarationException(place, "is private or static", "Make it a package-private instance method.");
        }
        if (!declared.format().isEmpty()) {
            throw new DeclarationException(
                    place,
                    "has a format, but a client's frames are read in its connection's",
                    "Set it on the service.");
        }
        String name = declared.value().isEmpty() ? method.getName() : declared.value();
        String event = EventNames.isLifecycle(name) ? name : DeclarationException.checkName(name, place);
        Class<?> returned = method.getReturnType();
        if (EventNames.isLifecycle(event)
                && !event.equals(EventNames.CONTEXT)
                && (Flow.Publisher.class.isAssignableFrom(returned)
                        || Stream.of(CompletionStage.class, DeferredResult.class, WebAsyncTask.class, Callable.class)
                                .anyMatch(later -> later.isAssignableFrom(returned))
                        || ReactiveAdapterRegistry.getSharedInstance().getAdapter(returned) != null)) {
            throw new DeclarationException(
                    place,
                    "is asynchronous, but a connection's start and end do not wait for that",
                    "Do the work in the method, which may block.");
        }
        Audience audience = FilterAnnotations.fixed(method, rules.placeholders(), place);
        WsBroadcast broadcast = rules.placeholders().find(method, WsBroadcast.class, place);
        if (broadcast == null) {
            if (!audience.equals(Audience.everyone()) || rules.outbox(method, place)) {
                throw new DeclarationException(
                        place,
                        "has filter annotations or @WsOutbox but broadcasts nothing",
                        "Add @WsBroadcast(\"name\") to emit its result. To restrict who may call it, use @PreAuthorize.");
            }
            return new HandlerModel(event, bean, method, declared, null, audience, false);
        }
        if (method.getReturnType() == void.class) {
            throw new DeclarationException(
                    place, "has @WsBroadcast but returns nothing", "Return the payload to emit.");
        }
        return new HandlerModel(
                event,
                bean,
                method,
                declared,
                DeclarationException.checkName(broadcast.value(), place),
                audience,
                rules.outbox(method, place));
    }

    /** Returns the type of its answer for ws-kit. */
    public String reply(Placeholders placeholders) {
        if (!declared.reply().isEmpty()) {
            return declared.reply();
        }
        ResolvableType returned = ResolvableType.forMethodReturnType(method, bean.type());
        ResolvableType body = withoutEntity(returned);
        Class<?> type = (body.toClass().isRecord() ? body : withoutEntity(body.getGeneric(0))).toClass();
        WsEvent record = placeholders.find(type, WsEvent.class, toString());
        return record == null ? WsKitFormat.defaultReply(event) : EventModel.name(type, record);
    }

    private static ResolvableType withoutEntity(ResolvableType type) {
        return HttpEntity.class.isAssignableFrom(type.toClass())
                ? type.as(HttpEntity.class).getGeneric()
                : type;
    }

    public static String describe(BeanType bean, Method method) {
        return bean.describe("Method " + method.getName() + "()");
    }

    @Override
    public String toString() {
        return describe(bean, method);
    }
}
