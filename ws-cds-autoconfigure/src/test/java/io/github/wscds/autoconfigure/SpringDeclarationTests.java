package io.github.wscds.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.annotation.JacksonInject;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonView;
import io.github.wscds.WsCall;
import io.github.wscds.annotation.WsBroadcast;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsRole;
import io.github.wscds.annotation.WsService;
import io.github.wscds.spi.WsArgumentResolver;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.validation.constraints.NotNull;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpEntity;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.messaging.handler.annotation.DestinationVariable;
import org.springframework.messaging.handler.annotation.Header;
import org.springframework.messaging.handler.annotation.Payload;
import org.springframework.messaging.handler.annotation.SendTo;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.validation.BindingResult;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.SessionAttribute;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdviceAdapter;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import reactor.core.publisher.Flux;

/** What Spring lets a controller declare and a socket cannot honour stops startup if it is unsafe, and is logged if it is not. */
@ExtendWith(OutputCaptureExtension.class)
class SpringDeclarationTests {

    private final WebApplicationContextRunner runner = new WebApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(
                    WsCdsAutoConfiguration.class, WsCdsServerAutoConfiguration.class, WebMvcAutoConfiguration.class));

    static Stream<Arguments> mistakes() {
        return Stream.of(
                arguments(Variable.class, "@PathVariable on the parameter 'id'", "remove the annotation"),
                arguments(FromSession.class, "@SessionAttribute", "@RequestAttribute"),
                arguments(FromModel.class, "@ModelAttribute", "remove the annotation"),
                arguments(Destination.class, "@DestinationVariable", "remove the annotation"),
                arguments(StompUser.class, "could forge", "Principal"),
                arguments(Expression.class, "@Payload with an expression", "name the parameter"),
                arguments(Injected.class, "@JacksonInject", "Inject it"),
                arguments(Unsecured.class, "@AuthenticationPrincipal", "starter-security"),
                arguments(Details.class, "type UserDetails", "@AuthenticationPrincipal"),
                arguments(Entity.class, "type HttpEntity", "WsHandshake"),
                arguments(MaybeRequest.class, "type HttpServletRequest", "WsHandshake"),
                arguments(OwnAnnotation.class, "OwnResolver supplies in a controller", "WsArgumentResolver"),
                arguments(OwnType.class, "OwnResolver supplies in a controller", "@RequestBody"),
                arguments(Inside.class, "@RequestHeader on 'org'", "parameter of the handler"),
                arguments(LoneErrors.class, "follows no parameter", "right after"),
                arguments(TwoViews.class, "2 views", "exactly one"),
                arguments(Emitter.class, "returns a SseEmitter", "Flux"),
                arguments(Unguarded.class, "nothing enforces it", "@EnableMethodSecurity"),
                arguments(Unresolved.class, "'${app.unset}' in @WsRole.Exclude", "Set the property"));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void startupStopsWithTheMemberAndTheRemedy(Class<?> service, String problem, String remedy) {
        runner.withUserConfiguration(service, Resolvers.class).run(context -> {
            FailureAnalysis analysis = new DeclarationFailureAnalyzer().analyze(context.getStartupFailure());
            assertThat(analysis.getDescription()).contains("go()", service.getName(), problem);
            assertThat(analysis.getAction()).contains(remedy);
        });
    }

    @Test
    void aGuardNeedsItsOwnKindOfMethodSecurity(CapturedOutput log) {
        runner.withUserConfiguration(Twice.class, MethodSecurity.class)
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(log).contains("has @Secured, which is enforced only if").doesNotContain("has @PreAuthorize");
        runner.withUserConfiguration(Unguarded.class, MethodSecurity.class)
                .run(context -> assertThat(context).hasNotFailed());
        runner.withUserConfiguration(Legacy.class, MethodSecurity.class)
                .run(context -> assertThat(context).getFailure().hasMessageContaining("securedEnabled = true"));
    }

    @Test
    void aParameterThatIsMarkedAsTheDataOrThatHasItsOwnResolverStarts() {
        WsArgumentResolver orgs = new WsArgumentResolver() {
            @Override
            public boolean supports(MethodParameter parameter) {
                return parameter.hasParameterAnnotation(CurrentOrg.class);
            }

            @Override
            public Object resolve(MethodParameter parameter, WsCall call) {
                return "acme";
            }
        };

        runner.withUserConfiguration(Marked.class, OwnAnnotation.class, Resolvers.class)
                .withBean(WsArgumentResolver.class, () -> orgs)
                .run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    void whatIsMerelyWithoutEffectIsLoggedUnlessTheBeanIsAControllerToo(CapturedOutput log) {
        runner.withUserConfiguration(Habits.class, AlsoController.class, Masking.class)
                .run(context -> assertThat(context).hasNotFailed());

        assertThat(log.getAll().lines().filter(line -> line.contains("WARN")))
                .anyMatch(line -> line.contains("@SendTo") && line.contains("Use @WsBroadcast"))
                .anyMatch(line -> line.contains("@ExceptionHandler") && line.contains("Use @WsExceptionHandler"))
                .anyMatch(line -> line.contains("@JsonIgnoreProperties") && line.contains("@JsonView"))
                .anyMatch(line -> line.contains("stream()") && line.contains("@WsBroadcast"))
                .anyMatch(line -> line.contains("RequestBodyAdvice") && line.contains("WsInterceptor"))
                .anyMatch(line -> line.contains("go()") && line.contains("@Validated"))
                .noneMatch(line -> line.contains("AlsoController"));
    }

    @Retention(RetentionPolicy.RUNTIME)
    @interface CurrentOrg {}

    record Account(String name) {}

    record OwnResolver(Predicate<MethodParameter> takes) implements HandlerMethodArgumentResolver {
        @Override
        public boolean supportsParameter(MethodParameter parameter) {
            return takes.test(parameter);
        }

        @Override
        public Object resolveArgument(
                MethodParameter parameter,
                ModelAndViewContainer model,
                NativeWebRequest request,
                WebDataBinderFactory binders) {
            return null;
        }
    }

    static class Resolvers implements WebMvcConfigurer {
        @Override
        public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
            resolvers.add(new OwnResolver(parameter -> parameter.hasParameterAnnotation(CurrentOrg.class)
                    || parameter.getParameterType() == Account.class));
            // One that binds anything from the query, which is no reason to stop.
            resolvers.add(new OwnResolver(parameter -> !parameter.hasParameterAnnotations()));
        }
    }

    @EnableMethodSecurity
    static class MethodSecurity {}

    @WsService
    static class Twice {
        @WsEvent
        @PreAuthorize("true")
        @Secured("ROLE_admin")
        void go() {}
    }

    record Line(@RequestHeader("X-Org") String org) {}

    record Basket(List<Line> lines) {}

    @WsService
    static class Inside {
        @WsEvent
        void go(Basket basket) {}
    }

    static class Masking extends RequestBodyAdviceAdapter {
        @Override
        public boolean supports(
                MethodParameter parameter, Type type, Class<? extends HttpMessageConverter<?>> converter) {
            return true;
        }
    }

    @WsService
    static class Legacy {
        @WsEvent
        @Secured("ROLE_admin")
        void go() {}
    }

    @WsService
    static class Marked {
        @WsEvent
        void go(@RequestBody Account account, String note) {}
    }

    @WsService
    static class Habits {
        @WsEvent
        @SendTo("/topic/all")
        @JsonIgnoreProperties("name")
        @NotNull Account go() {
            return null;
        }

        @WsEvent
        @WsBroadcast("item")
        Flux<String> stream() {
            return Flux.empty();
        }

        @ExceptionHandler
        void failed(IllegalStateException failure) {}
    }

    @WsService
    @RestController
    static class AlsoController {
        @ExceptionHandler
        void failed(IllegalStateException failure) {}
    }

    @WsService
    static class Variable {
        @WsEvent
        void go(@PathVariable long id) {}
    }

    @WsService
    static class FromSession {
        @WsEvent
        void go(@SessionAttribute String org) {}
    }

    @WsService
    static class FromModel {
        @WsEvent
        void go(@ModelAttribute Account account) {}
    }

    @WsService
    static class Destination {
        @WsEvent
        void go(@DestinationVariable String room) {}
    }

    @WsService
    static class StompUser {
        @WsEvent
        void go(@Header("simpUser") String user) {}
    }

    @WsService
    static class Expression {
        @WsEvent
        void go(@Payload(expression = "a") String text) {}
    }

    @WsService
    static class Injected {
        @WsEvent
        void go(@JacksonInject String org) {}
    }

    @WsService
    static class Unsecured {
        @WsEvent
        void go(@AuthenticationPrincipal String user) {}
    }

    @WsService
    static class Details {
        @WsEvent
        void go(UserDetails user) {}
    }

    @WsService
    static class Entity {
        @WsEvent
        void go(HttpEntity<String> request) {}
    }

    @WsService
    static class MaybeRequest {
        @WsEvent
        void go(Optional<HttpServletRequest> request) {}
    }

    @WsService
    static class OwnAnnotation {
        @WsEvent
        void go(@CurrentOrg String org) {}
    }

    @WsService
    static class OwnType {
        @WsEvent
        void go(Account account) {}
    }

    @WsService
    static class LoneErrors {
        @WsEvent
        void go(BindingResult errors) {}
    }

    @WsService
    static class TwoViews {
        @WsEvent
        @JsonView({Account.class, String.class})
        String go() {
            return "";
        }
    }

    @WsService
    static class Emitter {
        @WsEvent
        ResponseEntity<SseEmitter> go() {
            return null;
        }
    }

    @WsService
    static class Unguarded {
        @WsEvent
        @PreAuthorize("hasRole('admin')")
        void go() {}
    }

    @WsService
    static class Unresolved {
        @WsEvent
        @WsBroadcast("gone")
        @WsRole.Exclude("${app.unset}")
        int go() {
            return 1;
        }
    }
}
