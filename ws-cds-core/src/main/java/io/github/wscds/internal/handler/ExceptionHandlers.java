package io.github.wscds.internal.handler;

import io.github.wscds.WsCall;
import io.github.wscds.WsCloseException;
import io.github.wscds.WsException;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsExceptionHandler;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.model.BeanType;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.model.HandlerModel;
import io.github.wscds.internal.model.ServiceModel;
import io.github.wscds.internal.support.Causes;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.BeanFactory;

/** The {@link WsExceptionHandler} methods that serve one service. */
public final class ExceptionHandlers {

    private final BeanFactory beans;
    private final List<Map<Class<?>, Target>> tiers;

    ExceptionHandlers(ServiceModel service, BeanFactory beans, Payloads payloads) {
        this.beans = beans;
        this.tiers = List.of(collect(service.beans(), payloads), collect(service.advisers(), payloads));
    }

    private static Map<Class<?>, Target> collect(List<BeanType> owners, Payloads payloads) {
        Map<Class<?>, Target> targets = new HashMap<>();
        for (BeanType owner : owners) {
            for (Method method : owner.methodsWith(WsExceptionHandler.class)) {
                String place = HandlerModel.describe(owner, method);
                List<Class<?>> others = Stream.of(method.getParameterTypes())
                        .filter(type -> type != WsCall.class && type != WsSocket.class)
                        .toList();
                if (others.size() != 1
                        || !Throwable.class.isAssignableFrom(others.get(0))
                        || Modifier.isPrivate(method.getModifiers())) {
                    throw new DeclarationException(
                            place,
                            "is private, or does not take exactly one exception",
                            "Take the exception, and at most WsCall and WsSocket.");
                }
                if (targets.put(others.get(0), new Target(owner.name(), method, Returns.of(method, owner, payloads)))
                        != null) {
                    throw new DeclarationException(
                            place, "is a second handler for " + others.get(0).getSimpleName(), "Keep one.");
                }
            }
        }
        return targets;
    }

    /**
     * Returns the result that a method makes of a failure.
     *
     * @throws Throwable what it throws, or the failure itself if no method takes it
     */
    public Recovered recover(Throwable failure, WsCall call) throws Throwable {
        // As in Spring MVC, a cause counts if no method takes the failure itself.
        for (Throwable cause : isForClient(failure) ? List.of(failure) : Causes.of(failure)) {
            Target target = find(cause);
            if (target != null) {
                return invoke(target, cause, call);
            }
        }
        throw failure;
    }

    private @Nullable Target find(Throwable failure) {
        // What is already meant for the client is not for a method that catches everything.
        Class<?> widest = isForClient(failure) ? RuntimeException.class : Object.class;
        for (Map<Class<?>, Target> tier : tiers) {
            for (Class<?> type = failure.getClass(); type != widest; type = type.getSuperclass()) {
                if (tier.containsKey(type)) {
                    return tier.get(type);
                }
            }
        }
        return null;
    }

    private static boolean isForClient(Throwable failure) {
        return failure instanceof WsException || failure instanceof WsCloseException;
    }

    private Recovered invoke(Target target, Throwable failure, WsCall call) throws Throwable {
        Object[] arguments = Stream.of(target.method().getParameterTypes())
                .map(type -> type == WsCall.class ? call : type == WsSocket.class ? call.socket() : failure)
                .toArray();
        Object bean = beans.getBean(target.bean());
        return new Recovered(
                AopUtils.invokeJoinpointUsingReflection(
                        bean, AopUtils.selectInvocableMethod(target.method(), bean.getClass()), arguments),
                target.returns());
    }

    /** What an exception handler has returned, which may stand for an error. */
    public record Recovered(@Nullable Object result, Returns returns) {}

    private record Target(String bean, Method method, Returns returns) {}
}
