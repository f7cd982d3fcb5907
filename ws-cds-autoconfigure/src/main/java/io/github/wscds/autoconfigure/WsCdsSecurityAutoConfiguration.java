package io.github.wscds.autoconfigure;

import io.github.wscds.WsTenantResolver;
import io.github.wscds.internal.identity.BearerTokens;
import io.github.wscds.internal.identity.ClaimTenantResolver;
import io.github.wscds.internal.identity.Security;
import io.github.wscds.internal.identity.SessionRegistries;
import io.github.wscds.internal.identity.SpringSecurity;
import io.github.wscds.internal.identity.UrlRules;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.internal.session.HttpSessions;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.event.LogoutSuccessEvent;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/** Takes logins and roles from Spring Security, and the tenant from a token's claim. */
@AutoConfiguration
@ConditionalOnBooleanProperty(name = "ws-cds.enabled", matchIfMissing = true)
@EnableConfigurationProperties(WsCdsProperties.class)
public final class WsCdsSecurityAutoConfiguration {

    WsCdsSecurityAutoConfiguration() {}

    @Bean
    @ConditionalOnProperty("ws-cds.tenant.claim")
    @ConditionalOnMissingBean
    WsTenantResolver wsCdsClaimTenantResolver(WsCdsProperties properties, ResourceLoader loader) {
        String claim = properties.tenant().claim();
        // Going on without tenants would send every tenant's events to all.
        if (!StringUtils.hasText(claim)
                || !ClassUtils.isPresent(
                        "org.springframework.security.oauth2.core.ClaimAccessor", loader.getClassLoader())) {
            throw new DeclarationException(
                    "The property ws-cds.tenant.claim",
                    "is blank, or the application has no OAuth 2 support",
                    "Name a claim and add spring-boot-starter-security-oauth2-resource-server, or remove the property.");
        }
        return new ClaimTenantResolver(claim);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.security.web.SecurityFilterChain")
    static class SpringSecurityConfiguration {

        @Bean
        Security wsCdsSecurity(
                WsCdsProperties properties,
                ObjectProvider<SecurityContextHolderStrategy> contexts,
                ObjectProvider<RoleHierarchy> hierarchy,
                ObjectProvider<SpringSecurity.Tokens> tokens,
                BeanFactory beans,
                Environment environment) {
            String prefix =
                    StringUtils.trimTrailingCharacter(environment.getProperty("spring.mvc.servlet.path", ""), '/');
            return new SpringSecurity(
                    contexts.getIfUnique(SecurityContextHolder::getContextHolderStrategy),
                    hierarchy.getIfUnique(NullRoleHierarchy::new),
                    properties.security().rolePrefixes(),
                    tokens.getIfAvailable(),
                    new SessionRegistries(beans),
                    new UrlRules(beans, prefix));
        }

        @Bean
        ApplicationListener<LogoutSuccessEvent> wsCdsLogoutListener(ObjectProvider<HttpSessions> sessions) {
            return event -> sessions.ifAvailable(HttpSessions::endCurrent);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name =
                    "org.springframework.security.oauth2.server.resource.web.authentication.BearerTokenAuthenticationFilter")
    static class ResourceServerConfiguration {

        @Bean
        SpringSecurity.Tokens wsCdsBearerTokens(ObjectProvider<SecurityFilterChain> chains) {
            return new BearerTokens(
                    SingletonSupplier.of(() -> chains.orderedStream().toList())::obtain);
        }
    }
}
