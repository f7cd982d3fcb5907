package io.github.wscds.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.WsFacade;
import io.github.wscds.WsTenantResolver;
import io.github.wscds.internal.cluster.Cluster;
import io.github.wscds.internal.cluster.Losses;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.facade.DisabledFacade;
import io.github.wscds.internal.identity.Security;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.Limits;
import io.github.wscds.spi.WsClusterAdapter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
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
            WsCdsClusterAutoConfiguration.class,
            WsCdsRedisAutoConfiguration.class,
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
                        new Limits.Timing(Duration.ofSeconds(25), Duration.ofSeconds(20), Duration.ofSeconds(5)),
                        new Limits.Calls(10_000, 5000, 1000, Duration.ofSeconds(30)),
                        new Limits.Caps(0, 0))));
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
                .containsAll(Stream.of(Limit.values())
                        .map(Limit::property)
                        .filter(name -> !name.startsWith("@"))
                        .toList());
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
    void withoutTheSettingThereIsNoAdapter() {
        runner.run(context ->
                assertThat(context).doesNotHaveBean(WsClusterAdapter.class).doesNotHaveBean(Cluster.class));
    }

    @Test
    void redisWithoutLettuceSaysWhatToAdd() {
        WebApplicationContextRunner redis = runner.withPropertyValues("ws-cds.adapter.type=redis");
        for (WebApplicationContextRunner lacking :
                List.of(redis, redis.withClassLoader(new FilteredClassLoader("io.lettuce")))) {
            lacking.run(context -> assertThat(new DeclarationFailureAnalyzer()
                            .analyze(context.getStartupFailure())
                            .getAction())
                    .contains("spring-boot-starter-data-redis"));
        }
    }

    @Test
    void aUsersAdapterReplacesTheBuiltInOne() {
        List<String> calls = new ArrayList<>();
        WsClusterAdapter own = new WsClusterAdapter() {
            @Override
            public void subscribe(String path, Consumer<byte[]> receiver) {
                calls.add("subscribe " + path);
            }

            @Override
            public void publish(String path, byte[] envelope) {
                calls.add("publish " + path);
                throw new IllegalStateException("The broker is down");
            }
        };
        runner.withPropertyValues("ws-cds.adapter.type=redis")
                .withBean(WsClusterAdapter.class, () -> own)
                .withBean(DeclarationTests.Plain.class)
                .run(context -> {
                    context.getBean(WsFacade.class).emit("plain", "e", 1);
                    context.getBean(WsFacade.class).local().emit("plain", "e", 2);
                    assertThat(calls).containsExactly("subscribe /ws/plain", "subscribe sessions", "publish /ws/plain");
                    assertThat(context.getBean(Losses.class).count(Losses.Reason.UNSENT))
                            .isEqualTo(1);
                });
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
