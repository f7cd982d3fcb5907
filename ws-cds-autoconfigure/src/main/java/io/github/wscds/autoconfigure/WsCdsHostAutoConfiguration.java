package io.github.wscds.autoconfigure;

import io.github.wscds.annotation.WsEntity;
import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.model.Model;
import io.github.wscds.internal.model.ModelSource;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;

/** Stops startup in an application that cannot serve what it declares, or that the starter would change unnoticed. */
@AutoConfiguration(after = {WsCdsAutoConfiguration.class, WsCdsServerAutoConfiguration.class})
public final class WsCdsHostAutoConfiguration {

    private static final Log logger = LogFactory.getLog(WsCdsHostAutoConfiguration.class);

    WsCdsHostAutoConfiguration() {}

    /** Also with {@code ws-cds.enabled=false}, since the servlet stack is there all the same. */
    @Bean
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(name = "org.springframework.web.reactive.DispatcherHandler")
    static WebFluxCheck wsCdsWebFluxCheck(Environment environment) {
        return new WebFluxCheck(environment);
    }

    @Bean
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    @ConditionalOnBean(ModelSource.class)
    SmartInitializingSingleton wsCdsReactiveCheck(ModelSource models) {
        return () -> {
            Model model = models.get();
            List<String> paths = Stream.concat(
                            model.services().keySet().stream(),
                            model.endpoints().stream()
                                    .map(endpoint -> endpoint.pattern().getPatternString()))
                    .toList();
            String problem = "is reactive, so nothing serves " + paths + ", because ws-cds runs on the servlet stack";
            // With other nodes, the services' classes may be here for their events alone.
            if (!paths.isEmpty() && !model.onlyEmits()) {
                throw new DeclarationException(
                        "The application",
                        problem,
                        "Remove spring.main.web-application-type=reactive, or serve them in another application and emit to it with ws-cds.adapter.type=redis.");
            }
            if (!paths.isEmpty()) {
                logger.warn("The application " + problem + ". It only emits to the nodes that serve them.");
            }
        };
    }

    @Bean
    @ConditionalOnBean(Engine.class)
    @ConditionalOnMissingClass("org.springframework.data.jpa.repository.JpaContext")
    SmartInitializingSingleton wsCdsEntityCheck(ListableBeanFactory beans) {
        return () -> Stream.of(beans.getBeanNamesForAnnotation(WsEntity.class))
                .findFirst()
                .ifPresent(bean -> {
                    throw new DeclarationException(
                            "The @WsEntity bean '" + bean + "'",
                            "is no repository of Spring Data JPA, which is the only kind that can be exposed",
                            "Use spring-boot-starter-data-jpa, or remove the annotation and write @WsEvent handlers that call the repository.");
                });
    }
}
