package io.github.wscds.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.wscds.WsFacade;
import io.github.wscds.annotation.WsEntity;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.spi.WsClusterAdapter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Mono;

/** Applications that cannot serve what they declare. {@code .ci/fresh-app} builds real ones of these kinds. */
@ExtendWith(OutputCaptureExtension.class)
class HostTests {

    private static final AutoConfigurations ALL = AutoConfigurations.of(
            WsCdsAutoConfiguration.class, WsCdsServerAutoConfiguration.class, WsCdsHostAutoConfiguration.class);

    private final WebApplicationContextRunner servlet = new WebApplicationContextRunner().withConfiguration(ALL);
    private final ReactiveWebApplicationContextRunner reactive =
            new ReactiveWebApplicationContextRunner().withConfiguration(ALL);

    @ParameterizedTest
    @ValueSource(classes = {Filtered.class, Exchanging.class})
    void aWebFluxApplicationDoesNotSilentlyBecomeAServletOne(Class<?> source, CapturedOutput log) {
        servlet.withUserConfiguration(source).run(context -> assertThat(context)
                .getFailure()
                .hasMessageContainingAll("for WebFlux", "web-application-type=reactive"));
        servlet.withUserConfiguration(source)
                .withPropertyValues("spring.main.web-application-type=servlet")
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(log).contains("Rewrite them for the servlet stack");
    }

    @Test
    void webFluxForItsClientOrInALibraryIsNoReasonToStop() {
        servlet.withBean(WebClient.class, WebClient::create)
                .withConfiguration(AutoConfigurations.of(Library.class))
                .withUserConfiguration(DeclarationTests.Plain.class)
                .run(context -> assertThat(context).hasSingleBean(Engine.class));
    }

    @Test
    void aReactiveApplicationStopsIfItHasServicesUnlessItEmitsToOtherNodes() {
        List<String> published = new ArrayList<>();
        WsClusterAdapter adapter = new WsClusterAdapter() {
            @Override
            public void subscribe(String path, Consumer<byte[]> receiver) {}

            @Override
            public void publish(String path, byte[] envelope) {
                published.add(path);
            }
        };
        ReactiveWebApplicationContextRunner emitter = reactive.withConfiguration(
                        AutoConfigurations.of(WsCdsClusterAutoConfiguration.class))
                .withBean(WsClusterAdapter.class, () -> adapter)
                .withUserConfiguration(Filtered.class);

        reactive.withUserConfiguration(DeclarationTests.Plain.class).run(context -> assertThat(context)
                .getFailure()
                .hasMessageContainingAll("is reactive", "/ws/plain", "servlet stack"));
        emitter.run(context -> context.getBean(WsFacade.class).emit("remote", "e", 1));
        emitter.withUserConfiguration(DeclarationTests.Plain.class)
                .run(context -> context.getBean(WsFacade.class).emit("plain", "e", 1));

        assertThat(published).containsExactly("/ws/remote", "/ws/plain");
    }

    @Test
    void anEntityWithoutJpaStopsStartup() {
        servlet.withClassLoader(new FilteredClassLoader("org.springframework.data.jpa"))
                .withUserConfiguration(DeclarationTests.Plain.class, Rows.class)
                .run(context ->
                        assertThat(context).getFailure().hasMessageContainingAll("@WsEntity", "Spring Data JPA"));
    }

    @Test
    void aSpringBootBefore4IsNamedAsTheCause() {
        assertThatThrownBy(() -> BootVersionCheck.check("3.5.16")).hasMessageContainingAll("3.5.16", "4.0 or newer");
        BootVersionCheck.check("4.0.10");
        BootVersionCheck.check("10.0.0");
    }

    static class Filtered {
        @Bean
        WebFilter guard() {
            return (exchange, chain) -> Mono.empty();
        }
    }

    @AutoConfiguration
    static class Library {
        @Bean
        WebFilter tracing() {
            return (exchange, chain) -> chain.filter(exchange);
        }
    }

    @RestController
    static class Exchanging {
        @GetMapping("/")
        void home(ServerWebExchange exchange) {}
    }

    @WsEntity(path = "plain")
    static class Rows {}
}
