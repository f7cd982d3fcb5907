package io.github.wscds.autoconfigure;

import io.github.wscds.internal.model.BeanType;
import io.github.wscds.internal.model.DeclarationException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.env.Environment;
import org.springframework.core.type.MethodMetadata;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.RequestMapping;

/**
 * Stops a WebFlux application that has become a servlet one. Spring Boot prefers the servlet stack, which the starter brings,
 * and then leaves out all that was written for WebFlux, security filters too.
 */
final class WebFluxCheck implements BeanFactoryPostProcessor {

    private static final Log logger = LogFactory.getLog(WebFluxCheck.class);

    /** By name, since most applications do not have WebFlux. A {@code WebClient} needs none of these. */
    private static final List<String> SERVER_BEANS = List.of(
            "org.springframework.web.server.WebFilter",
            "org.springframework.security.web.server.SecurityWebFilterChain",
            "org.springframework.web.reactive.function.server.RouterFunction",
            "org.springframework.web.reactive.HandlerMapping",
            "org.springframework.web.reactive.config.WebFluxConfigurer",
            "org.springframework.web.reactive.socket.WebSocketHandler",
            "org.springframework.web.server.WebExceptionHandler");

    private static final List<String> SERVER_PARAMETERS = List.of(
            "org.springframework.web.server.ServerWebExchange",
            "org.springframework.web.server.WebSession",
            "org.springframework.http.server.reactive.",
            "org.springframework.http.codec.multipart.",
            "reactor.core.publisher.");

    private final Environment environment;

    WebFluxCheck(Environment environment) {
        this.environment = environment;
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        List<String> found = Stream.concat(serverBeans(beans), reactiveControllers(beans))
                .distinct()
                .toList();
        if (found.isEmpty()) {
            return;
        }
        DeclarationException mistake = new DeclarationException(
                "The application",
                "has the beans " + found
                        + " for WebFlux, which would be ignored, because ws-cds brings the servlet stack and Spring Boot prefers that",
                "To stay on WebFlux, set spring.main.web-application-type=reactive; ws-cds can then only emit, through Redis, to services that"
                        + " another application serves. To move to the servlet stack, rewrite those beans, or set that property to servlet to do without them.");
        if (!"servlet".equalsIgnoreCase(environment.getProperty("spring.main.web-application-type"))) {
            throw mistake;
        }
        logger.warn(mistake.problem() + " Rewrite them for the servlet stack, or remove them.");
    }

    private static Stream<String> serverBeans(ConfigurableListableBeanFactory beans) {
        ClassLoader loader = beans.getBeanClassLoader();
        return SERVER_BEANS.stream()
                .filter(type -> ClassUtils.isPresent(type, loader))
                .flatMap(type ->
                        Stream.of(beans.getBeanNamesForType(ClassUtils.resolveClassName(type, loader), true, false)))
                .filter(name -> !isAutoConfigured(name, beans));
    }

    /** A library may define its beans for both stacks. */
    private static boolean isAutoConfigured(String name, ConfigurableListableBeanFactory beans) {
        MethodMetadata factory = beans.containsBeanDefinition(name)
                        && beans.getBeanDefinition(name) instanceof AnnotatedBeanDefinition bean
                ? bean.getFactoryMethodMetadata()
                : null;
        Class<?> source = factory != null
                ? ClassUtils.resolveClassName(factory.getDeclaringClassName(), beans.getBeanClassLoader())
                : beans.getType(name, false);
        return Stream.<Class<?>>iterate(source, Objects::nonNull, Class::getEnclosingClass)
                .anyMatch(type -> AnnotatedElementUtils.hasAnnotation(type, AutoConfiguration.class));
    }

    private static Stream<String> reactiveControllers(ConfigurableListableBeanFactory beans) {
        return BeanType.allIn(beans).stream()
                .filter(bean -> AnnotatedElementUtils.hasAnnotation(bean.type(), Controller.class))
                .filter(bean -> bean.methodsWith(RequestMapping.class).stream()
                        .flatMap(method -> Stream.of(method.getParameterTypes()))
                        .anyMatch(type -> SERVER_PARAMETERS.stream().anyMatch(type.getName()::startsWith)))
                .map(BeanType::name);
    }
}
