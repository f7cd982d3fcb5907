package io.github.wscds.autoconfigure;

import io.github.wscds.internal.contract.AsyncApi;
import io.github.wscds.internal.dispatch.Catalog;
import io.github.wscds.internal.model.ServicePaths;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.HttpHeaders;
import org.springframework.util.StringUtils;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.HttpRequestMethodNotSupportedException;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;
import tools.jackson.databind.json.JsonMapper;

/** Serves the AsyncAPI document, and the console that reads it. */
@AutoConfiguration(
        after = WsCdsServerAutoConfiguration.class,
        afterName = "org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration")
@ConditionalOnBean(Catalog.class)
@EnableConfigurationProperties(PageProperties.class)
public final class WsCdsAsyncApiAutoConfiguration {

    WsCdsAsyncApiAutoConfiguration() {}

    @Bean
    SimpleUrlHandlerMapping wsCdsAsyncApiMapping(
            Catalog catalog, WsCdsProperties properties, PageProperties wanted, Environment environment) {
        ServicePaths paths = new ServicePaths(properties.basePath(), UnaryOperator.identity());
        Map<String, HttpRequestHandler> pages = new HashMap<>();
        if (wanted.asyncapi().enabled() || wanted.console().enabled()) {
            pages.put(paths.absolute("asyncapi.json"), page("application/json", request -> JsonMapper.shared()
                    .writeValueAsBytes(AsyncApi.of(
                            environment.getProperty("spring.application.name", "ws-cds"),
                                    environment.getProperty("spring.application.version", "unversioned"),
                            ServletUriComponentsBuilder.fromContextPath(request)
                                            .path(StringUtils.trimTrailingCharacter(
                                                    environment.getProperty("spring.mvc.servlet.path", ""), '/'))
                                            .build(),
                                    catalog.usableBy(request)))));
        }
        if (wanted.console().enabled()) {
            Map.of("console.html", "text/html", "console.js", "text/javascript", "console.css", "text/css")
                    .forEach((file, type) -> pages.put(paths.absolute(file), page(type, request -> read(file))));
        }
        // SockJS takes all paths under its own, at order 1. Controllers have 0 too, and come first because they are
        // defined first.
        return new SimpleUrlHandlerMapping(pages, 0);
    }

    private static HttpRequestHandler page(String type, Function<HttpServletRequest, byte[]> content) {
        return (request, response) -> {
            if (!Set.of("GET", "HEAD").contains(request.getMethod())) {
                throw new HttpRequestMethodNotSupportedException(request.getMethod(), List.of("GET", "HEAD"));
            }
            byte[] body = content.apply(request);
            response.setContentType(type + ";charset=UTF-8");
            response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
            response.setHeader("Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'");
            response.getOutputStream().write(body);
        };
    }

    private static byte[] read(String file) {
        try {
            return new ClassPathResource(file, WsCdsAsyncApiAutoConfiguration.class).getContentAsByteArray();
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }
}
