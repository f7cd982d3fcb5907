package io.github.wscds.internal.handler;

import io.github.wscds.WsCall;
import io.github.wscds.WsHandshake;
import io.github.wscds.WsHeaders;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsIgnore;
import io.github.wscds.spi.WsArgumentResolver;
import java.lang.reflect.Array;
import java.security.Principal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpHeaders;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/** The resolvers for the framework's own parameter types. */
public final class BuiltInResolvers {

    public static final WsArgumentResolver IGNORED = new Ignored();

    public static final List<WsArgumentResolver> BY_TYPE = List.of(
            new ByType(WsCall.class, call -> call),
            new ByType(WsSocket.class, WsCall::socket),
            new ByType(WsHeaders.class, WsCall::headers),
            new ByType(WsHandshake.class, call -> call.socket().handshake()),
            new ByType(HttpHeaders.class, call -> call.socket().handshake().headers()),
            new ByType(Locale.class, call -> call.socket().handshake().locale()),
            new CurrentUser());

    private BuiltInResolvers() {}

    private record ByType(Class<?> type, Function<WsCall, Object> source) implements WsArgumentResolver {

        @Override
        public boolean supports(MethodParameter parameter) {
            return parameter.getParameterType() == type;
        }

        @Override
        public Object resolve(MethodParameter parameter, WsCall call) {
            return source.apply(call);
        }
    }

    private static final class CurrentUser implements WsArgumentResolver {

        @Override
        public boolean supports(MethodParameter parameter) {
            return Principal.class.isAssignableFrom(parameter.nestedIfOptional().getNestedParameterType());
        }

        @Override
        public @Nullable Object resolve(MethodParameter parameter, WsCall call) {
            Principal user = call.socket().user();
            Assert.state(
                    user == null
                            || parameter
                                    .nestedIfOptional()
                                    .getNestedParameterType()
                                    .isInstance(user),
                    () -> "The user is a " + ClassUtils.getDescriptiveType(user) + ", which does not fit " + parameter);
            return parameter.getParameterType() == Optional.class ? Optional.ofNullable(user) : user;
        }
    }

    private static final class Ignored implements WsArgumentResolver {

        @Override
        public boolean supports(MethodParameter parameter) {
            return parameter.hasParameterAnnotation(WsIgnore.class);
        }

        @Override
        public @Nullable Object resolve(MethodParameter parameter, WsCall call) {
            // A new array holds the default value of any type.
            return Array.get(Array.newInstance(parameter.getParameterType(), 1), 0);
        }
    }
}
