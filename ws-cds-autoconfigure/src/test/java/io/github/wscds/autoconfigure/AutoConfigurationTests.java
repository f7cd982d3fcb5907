package io.github.wscds.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.WsFacade;
import io.github.wscds.WsTenantResolver;
import io.github.wscds.internal.dispatch.Engine;
import io.github.wscds.internal.facade.DisabledFacade;
import io.github.wscds.internal.identity.Security;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.scheduling.TaskScheduler;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.json.JsonMapper;

class AutoConfigurationTests {

    private static final AutoConfigurations ALL = AutoConfigurations.of(
            WsCdsAutoConfiguration.class,
            WsCdsDisabledAutoConfiguration.class,
            WsCdsMetricsAutoConfiguration.class,
            WsCdsSecurityAutoConfiguration.class,
            WsCdsServerAutoConfiguration.class);

    private final WebApplicationContextRunner runner = new WebApplicationContextRunner().withConfiguration(ALL);

    @Test
    void theDefaultsAreTheDocumentedLimits() {
        int mebibyte = 1024 * 1024;
        runner.run(context -> assertThat(context.getBean(Limits.class))
                .isEqualTo(new Limits(
                        new Limits.Inbound(mebibyte, 100, 256, 4 * mebibyte),
                        new Limits.Outbound(4 * mebibyte, Duration.ofSeconds(10), false),
                        new Limits.Names(1000, 1024),
                        new Limits.Timing(Duration.ofSeconds(25), Duration.ofSeconds(20), Duration.ofSeconds(5)))));
    }

    @Test
    void aLimitOfZeroStopsStartupWithItsName() {
        runner.withPropertyValues("ws-cds.limits.send-buffer=0")
                .run(context ->
                        assertThat(context).getFailure().rootCause().hasMessageContaining("ws-cds.limits.send-buffer"));
    }

    @Test
    void everyLimitIsAPropertyWithADescription() throws IOException {
        JsonNode metadata = JsonMapper.shared()
                .readTree(Files.readString(Path.of("target/classes/META-INF/spring-configuration-metadata.json")));
        assertThat(metadata.path("properties")
                        .valueStream()
                        .filter(property -> property.has("description"))
                        .map(property -> property.path("name").asString()))
                .containsAll(Stream.of(Limit.values()).map(Limit::property).toList());
    }

    @Test
    void noBeanDisplacesSpringBootsExecutorSchedulerOrMapper() {
        runner.run(context -> assertThat(context)
                .hasSingleBean(Engine.class)
                .doesNotHaveBean(Executor.class)
                .doesNotHaveBean(TaskScheduler.class)
                .doesNotHaveBean(ObjectMapper.class));
    }

    @Test
    void anApplicationWithoutAServerGetsTheFacadeAlone() {
        new ApplicationContextRunner().withConfiguration(ALL).run(context -> assertThat(context)
                .hasSingleBean(WsFacade.class)
                .doesNotHaveBean(Engine.class));
    }

    @Test
    void securityAndMetricsFollowTheClassPath() {
        runner.run(context -> assertThat(context).hasSingleBean(Security.class).hasBean("wsCdsLimitMetrics"));
        runner.withClassLoader(new FilteredClassLoader("org.springframework.security", "io.micrometer.core"))
                .run(context ->
                        assertThat(context).doesNotHaveBean(Security.class).doesNotHaveBean("wsCdsLimitMetrics"));
    }

    @Test
    void aTenantClaimThatCannotBeReadStopsStartup() {
        runner.withPropertyValues("ws-cds.tenant.claim=zid")
                .withClassLoader(new FilteredClassLoader("org.springframework.security.oauth2"))
                .run(context ->
                        assertThat(context).getFailure().rootCause().hasMessageContaining("ws-cds.tenant.claim"));
    }

    @Test
    void theApplicationsOwnBeansWin() {
        WsTenantResolver tenants = (user, headers) -> "mine";
        WsFacade facade = new DisabledFacade();
        runner.withPropertyValues("ws-cds.tenant.claim=zid")
                .withBean(WsTenantResolver.class, () -> tenants)
                .withBean(WsFacade.class, () -> facade)
                .run(context -> {
                    assertThat(context).getBean(WsTenantResolver.class).isSameAs(tenants);
                    assertThat(context).getBean(WsFacade.class).isSameAs(facade);
                });
    }

    @Test
    void switchedOffOnlyTheFacadeIsLeft() {
        runner.withPropertyValues("ws-cds.enabled=false").run(context -> {
            assertThat(context).hasSingleBean(WsFacade.class);
            assertThat(context.getBeanDefinitionNames()).noneMatch(name -> name.startsWith("wsCds"));
        });
    }
}
