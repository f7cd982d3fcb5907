package io.github.wscds.internal.web;

import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.handler.BuiltInResolvers;
import io.github.wscds.internal.handler.ParameterSource;
import io.github.wscds.internal.identity.KeptValues;
import io.github.wscds.spi.WsArgumentResolver;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.convert.ConversionService;
import org.springframework.util.ClassUtils;

/** Lists the sources of handler parameters in the order in which they are asked. */
public final class WebParameters {

    private static final String PRINCIPAL = "org.springframework.security.core.annotation.AuthenticationPrincipal";

    private WebParameters() {}

    /**
     * Returns all sources. An annotation counts before a type, so that {@code @RequestParam Locale} reads the query.
     *
     * @param resolvers those of the application
     * @param security those of Spring Security
     */
    public static List<ParameterSource> sources(
            List<WsArgumentResolver> resolvers,
            List<WsArgumentResolver> security,
            ConfigurableListableBeanFactory beans,
            Payloads payloads,
            Supplier<ConversionService> conversions,
            KeptValues kept) {
        List<ParameterSource> sources = new ArrayList<>();
        resolvers.forEach(resolver -> sources.add(ParameterSource.of(resolver)));
        for (WsArgumentResolver resolver : security) {
            sources.add((parameter, place) -> resolver.supports(parameter)
                    ? new ParameterSource.Supply(
                            call -> resolver.resolve(parameter, call),
                            List.of(),
                            !MergedAnnotations.from(parameter.getParameterAnnotations())
                                    .isPresent(PRINCIPAL))
                    : null);
        }
        sources.add(ParameterSource.of(BuiltInResolvers.IGNORED));
        sources.add(new AnnotatedParameters(beans, conversions, kept));
        sources.add(UnsupportedParameters::refuseAnnotations);
        BuiltInResolvers.BY_TYPE.forEach(resolver -> sources.add(ParameterSource.of(resolver)));
        if (ClassUtils.isPresent("org.springframework.data.domain.Pageable", beans.getBeanClassLoader())) {
            sources.add(new PagingParameters(beans, payloads));
        }
        sources.add(new UnsupportedParameters(beans, payloads));
        return List.copyOf(sources);
    }
}
