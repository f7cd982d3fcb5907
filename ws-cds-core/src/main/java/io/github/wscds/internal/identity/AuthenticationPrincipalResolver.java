package io.github.wscds.internal.identity;

import io.github.wscds.WsCall;
import io.github.wscds.spi.WsArgumentResolver;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.expression.Expression;
import org.springframework.expression.ExpressionParser;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.util.ClassUtils;

/** Supplies {@code @AuthenticationPrincipal} parameters, which would otherwise be bound from what the client sent. */
final class AuthenticationPrincipalResolver implements WsArgumentResolver {

    private final ExpressionParser parser = new SpelExpressionParser();
    private final Map<String, Expression> expressions = new ConcurrentHashMap<>();

    @Override
    public boolean supports(MethodParameter parameter) {
        return annotation(parameter).isPresent();
    }

    @Override
    public @Nullable Object resolve(MethodParameter parameter, WsCall call) {
        AuthenticationPrincipal annotation = annotation(parameter).synthesize();
        Object principal = call.socket().user() instanceof Authentication user ? user.getPrincipal() : null;
        if (principal != null && !annotation.expression().isEmpty()) {
            principal = expressions
                    .computeIfAbsent(annotation.expression(), parser::parseExpression)
                    .getValue(principal);
        }
        if (principal == null || ClassUtils.isAssignableValue(parameter.getParameterType(), principal)) {
            return principal;
        }
        if (annotation.errorOnInvalidType()) {
            throw new ClassCastException(principal.getClass().getName() + " does not fit " + parameter);
        }
        return null;
    }

    private static MergedAnnotation<AuthenticationPrincipal> annotation(MethodParameter parameter) {
        return MergedAnnotations.from(parameter.getParameterAnnotations()).get(AuthenticationPrincipal.class);
    }
}
