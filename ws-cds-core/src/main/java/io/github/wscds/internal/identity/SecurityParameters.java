package io.github.wscds.internal.identity;

import io.github.wscds.WsCall;
import io.github.wscds.internal.support.EmptyWebRequest;
import io.github.wscds.spi.WsArgumentResolver;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.expression.BeanFactoryResolver;
import org.springframework.core.MethodParameter;
import org.springframework.security.core.annotation.AnnotationTemplateExpressionDefaults;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.method.annotation.AuthenticationPrincipalArgumentResolver;
import org.springframework.security.web.method.annotation.CurrentSecurityContextArgumentResolver;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;

/** Supplies {@code @AuthenticationPrincipal} and {@code @CurrentSecurityContext} parameters, with Spring Security's own resolvers. */
final class SecurityParameters implements WsArgumentResolver {

    private static final NativeWebRequest NO_REQUEST = new EmptyWebRequest();

    private final HandlerMethodArgumentResolver spring;
    private final boolean needsUser;

    private SecurityParameters(HandlerMethodArgumentResolver spring, boolean needsUser) {
        this.spring = spring;
        this.needsUser = needsUser;
    }

    static List<WsArgumentResolver> resolvers(SecurityContextHolderStrategy contexts, BeanFactory beans) {
        AuthenticationPrincipalArgumentResolver principal = new AuthenticationPrincipalArgumentResolver();
        principal.setSecurityContextHolderStrategy(contexts);
        principal.setBeanResolver(new BeanFactoryResolver(beans));
        CurrentSecurityContextArgumentResolver context = new CurrentSecurityContextArgumentResolver();
        context.setSecurityContextHolderStrategy(contexts);
        context.setBeanResolver(new BeanFactoryResolver(beans));
        AnnotationTemplateExpressionDefaults templates = beans.getBeanProvider(
                        AnnotationTemplateExpressionDefaults.class)
                .getIfUnique(AnnotationTemplateExpressionDefaults::new);
        principal.setTemplateDefaults(templates);
        context.setTemplateDefaults(templates);
        return List.of(new SecurityParameters(principal, true), new SecurityParameters(context, false));
    }

    @Override
    public boolean supports(MethodParameter parameter) {
        return spring.supportsParameter(parameter);
    }

    @Override
    public @Nullable Object resolve(MethodParameter parameter, WsCall call) {
        try {
            // An anonymous client has no principal, where Spring Security has a placeholder.
            return needsUser && call.socket().user() == null
                    ? null
                    : spring.resolveArgument(parameter, null, NO_REQUEST, null);
        } catch (Exception ex) {
            ReflectionUtils.rethrowRuntimeException(ex);
            throw new IllegalStateException(ex);
        }
    }
}
