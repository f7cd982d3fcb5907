package io.github.wscds.autoconfigure;

import io.github.wscds.internal.dispatch.connection.Engine;
import io.github.wscds.internal.entity.Entities;
import io.github.wscds.internal.entity.OpenInView;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.handler.ArgumentValidator;
import io.github.wscds.internal.identity.Callers;
import jakarta.validation.Validator;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.orm.jpa.support.OpenEntityManagerInViewInterceptor;

/** Serves the repositories that have {@code @WsEntity}. */
@AutoConfiguration(after = WsCdsServerAutoConfiguration.class)
@ConditionalOnBean(Engine.class)
@ConditionalOnClass(name = "org.springframework.data.jpa.repository.JpaContext")
public final class WsCdsEntityAutoConfiguration {

    WsCdsEntityAutoConfiguration() {}

    @Bean
    Entities wsCdsEntities(
            ListableBeanFactory beans, Payloads payloads, ObjectProvider<Validator> validator, Callers callers) {
        return new Entities(beans, payloads, new ArgumentValidator(validator.getIfUnique()), callers::hasTenants);
    }

    @Bean
    OpenInView wsCdsOpenInView(
            ObjectProvider<OpenEntityManagerInViewInterceptor> interceptor,
            ListableBeanFactory beans,
            Payloads payloads) {
        return new OpenInView(interceptor, beans, payloads);
    }
}
