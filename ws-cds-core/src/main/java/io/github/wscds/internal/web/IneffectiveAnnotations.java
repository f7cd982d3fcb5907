package io.github.wscds.internal.web;

import com.fasterxml.jackson.annotation.JacksonAnnotation;
import com.fasterxml.jackson.annotation.JacksonAnnotationsInside;
import com.fasterxml.jackson.annotation.JsonView;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsExceptionHandler;
import io.github.wscds.internal.model.BeanType;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.model.HandlerModel;
import io.github.wscds.internal.model.ModelSource;
import io.github.wscds.internal.model.ServiceModel;
import jakarta.validation.Constraint;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.aop.Advisor;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdvice;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;

/** Finds the annotations on services and handlers that would do nothing. A guard among them stops startup, and any other is logged. */
public final class IneffectiveAnnotations implements SmartInitializingSingleton {

    private static final Log logger = LogFactory.getLog(IneffectiveAnnotations.class);

    private static final String MVC = "org.springframework.web.bind.annotation.";
    private static final String MESSAGING = "org.springframework.messaging.";

    /** The remedies for those that have a meaning in a controller only. */
    private static final Map<String, String> OF_CONTROLLERS = Map.of(
            MVC + "ExceptionHandler", "Use @WsExceptionHandler.",
            MESSAGING + "handler.annotation.MessageExceptionHandler", "Use @WsExceptionHandler.",
            MESSAGING + "handler.annotation.MessageMapping", "Use @WsEvent.",
            MESSAGING + "simp.annotation.SubscribeMapping", "Handle wsContext.",
            MESSAGING + "handler.annotation.SendTo", "Use @WsBroadcast.",
            MESSAGING + "simp.annotation.SendToUser", "Use @WsBroadcast with @WsCurrentUser.",
            MVC + "CrossOrigin", "Set ws-cds.allowed-origins.",
            MVC + "InitBinder", "Put Jackson's annotations and constraints on the parameters' types.",
            MVC + "ModelAttribute", "Use a WsArgumentResolver.",
            MVC + "SessionAttributes", "Keep a connection's state in a WsAttribute.");

    private static final String PRE_POST = "org.springframework.security.access.prepost.";

    private static final List<Guard> GUARDS = List.of(
            new Guard(PRE_POST + "PreAuthorize", "preAuthorizeAuthorizationMethodInterceptor", ""),
            new Guard(PRE_POST + "PostAuthorize", "postAuthorizeAuthorizationMethodInterceptor", ""),
            new Guard(PRE_POST + "PreFilter", "preFilterAuthorizationMethodInterceptor", ""),
            new Guard(PRE_POST + "PostFilter", "postFilterAuthorizationMethodInterceptor", ""),
            new Guard(
                    "org.springframework.security.authorization.method.AuthorizeReturnObject",
                    "authorizeReturnObjectMethodInterceptor",
                    ""),
            new Guard(
                    "org.springframework.security.access.annotation.Secured",
                    "securedAuthorizationMethodInterceptor",
                    "(securedEnabled = true)"),
            new Guard(
                    "jakarta.annotation.security.RolesAllowed",
                    "jsr250AuthorizationMethodInterceptor",
                    "(jsr250Enabled = true)"),
            new Guard(
                    "jakarta.annotation.security.DenyAll",
                    "jsr250AuthorizationMethodInterceptor",
                    "(jsr250Enabled = true)"));

    private final ModelSource models;
    private final ListableBeanFactory beans;

    public IneffectiveAnnotations(ModelSource models, ListableBeanFactory beans) {
        this.models = models;
        this.beans = beans;
    }

    @Override
    public void afterSingletonsInstantiated() {
        for (ServiceModel service : models.get().services().values()) {
            service.handlers().values().forEach(this::check);
            service.beans().stream().filter(bean -> !isController(bean)).forEach(IneffectiveAnnotations::check);
        }
        if (models.get().services().values().stream()
                .anyMatch(service -> !service.handlers().isEmpty())) {
            Stream.of(ResponseBodyAdvice.class, RequestBodyAdvice.class).forEach(this::warnOfAdvice);
        }
    }

    /** Such advice may mask or check fields, which would then pass a socket as they are. */
    private void warnOfAdvice(Class<?> kind) {
        for (String name : beans.getBeanNamesForType(kind, true, false)) {
            Class<?> type = beans.getType(name, false);
            if (type != null && !type.getName().startsWith("org.springframework.")) {
                logger.warn("The " + kind.getSimpleName() + " '" + name
                        + "' has no effect on a socket. If handlers need it too, add a WsInterceptor.");
            }
        }
    }

    private static void check(BeanType service) {
        warnOfControllerAnnotations(service.type(), service.toString());
        Set<Method> handlers = Set.copyOf(service.methodsWith(WsEvent.class));
        for (Method method :
                ReflectionUtils.getUniqueDeclaredMethods(service.type(), ReflectionUtils.USER_DECLARED_METHODS)) {
            if (!handlers.contains(method) && !AnnotatedElementUtils.hasAnnotation(method, WsExceptionHandler.class)) {
                warnOfControllerAnnotations(method, HandlerModel.describe(service, method));
            }
        }
    }

    private void check(HandlerModel handler) {
        MergedAnnotations own = annotations(handler.method());
        if (!isController(handler.bean())) {
            warnOfControllerAnnotations(handler.method(), handler.toString());
        }
        own.stream()
                .<Class<?>>map(MergedAnnotation::getType)
                .filter(type -> type.isAnnotationPresent(JacksonAnnotation.class)
                        && type != JsonView.class
                        && type != JacksonAnnotationsInside.class)
                .forEach(type -> warn(
                        handler.toString(),
                        type.getName(),
                        "Put it on the result's type or property, or use @JsonView."));
        if (own.isPresent(Constraint.class)
                && !annotations(handler.bean().type()).isPresent(Validated.class)) {
            logger.warn(
                    handler + " has a constraint on its result, which is not checked. Put @Validated on the class.");
        }
        if (annotations(handler.bean().type()).isPresent(JsonView.class) && !own.isPresent(JsonView.class)) {
            warn(
                    handler.bean().toString(),
                    JsonView.class.getName(),
                    "Put it on " + handler.method().getName() + "().");
        }
        GUARDS.stream()
                .filter(guard -> own.isPresent(guard.annotation())
                        || annotations(handler.bean().type()).isPresent(guard.annotation()))
                .filter(guard -> !beans.containsBean(guard.interceptor()))
                .forEach(guard -> report(handler, guard));
    }

    private void report(HandlerModel handler, Guard guard) {
        String declared = "has @" + ClassUtils.getShortName(guard.annotation());
        String remedy =
                "Add @EnableMethodSecurity" + guard.option() + " to a configuration class, or remove the annotation.";
        if (!mayBeGuarded(handler)) {
            throw new DeclarationException(
                    handler.toString(), declared + ", but nothing enforces it, so every client could call it", remedy);
        }
        logger.warn(handler + " " + declared + ", which is enforced only if the application's own advice does that. "
                + remedy);
    }

    /** Advice of the application's own may be a guard too, and what a scoped proxy hides cannot be seen. */
    private boolean mayBeGuarded(HandlerModel handler) {
        Object bean = beans.getBean(handler.bean().name());
        if (bean instanceof ScopedObject) {
            return true;
        }
        for (Object proxy = bean; proxy instanceof Advised advised; proxy = AopProxyUtils.getSingletonTarget(proxy)) {
            if (Stream.of(advised.getAdvisors()).anyMatch(advisor -> mayGuard(advisor, handler))) {
                return true;
            }
        }
        return false;
    }

    private static boolean mayGuard(Advisor advisor, HandlerModel handler) {
        String advice = advisor.getAdvice().getClass().getName();
        boolean unrelated = advice.startsWith("org.springframework.")
                && !advice.startsWith("org.springframework.security.")
                && !advice.startsWith("org.springframework.aop.aspectj.");
        return !unrelated
                && (!(advisor instanceof PointcutAdvisor selective)
                        || selective
                                .getPointcut()
                                .getMethodMatcher()
                                .matches(handler.method(), handler.bean().type()));
    }

    private static void warnOfControllerAnnotations(AnnotatedElement element, String place) {
        MergedAnnotations annotations = annotations(element);
        OF_CONTROLLERS.forEach((annotation, remedy) -> {
            if (annotations.isPresent(annotation)) {
                warn(place, annotation, remedy);
            }
        });
    }

    private static void warn(String place, String annotation, String remedy) {
        logger.warn(place + " has @" + ClassUtils.getShortName(annotation) + ", which has no effect on a socket. "
                + remedy);
    }

    /** A bean may serve HTTP or STOMP too, and then needs these annotations. */
    private static boolean isController(BeanType bean) {
        return annotations(bean.type()).isPresent(Controller.class)
                || annotations(bean.type()).isPresent(ControllerAdvice.class);
    }

    private static MergedAnnotations annotations(AnnotatedElement element) {
        return MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY);
    }

    /**
     * One of Spring Security's guards.
     *
     * @param interceptor the bean that enforces it
     * @param option what {@code @EnableMethodSecurity} needs to define that bean
     */
    private record Guard(String annotation, String interceptor, String option) {}
}
