package io.github.wscds.it.spring;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonView;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.web.PageableDefault;
import org.springframework.format.annotation.DateTimeFormat;
import org.springframework.http.HttpHeaders;
import org.springframework.messaging.handler.annotation.Header;
import org.springframework.messaging.handler.annotation.Headers;
import org.springframework.messaging.handler.annotation.Payload;
import org.springframework.security.core.annotation.AnnotationTemplateExpressionDefaults;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.annotation.CurrentSecurityContext;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.stereotype.Component;
import org.springframework.validation.BindingResult;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.filter.OncePerRequestFilter;

/** A service and controller in one, with a method for each kind of parameter. */
final class Inputs {

    private Inputs() {}

    @Retention(RetentionPolicy.RUNTIME)
    @CurrentSecurityContext(expression = "authentication.name")
    @interface Me {}

    @Retention(RetentionPolicy.RUNTIME)
    @AuthenticationPrincipal(expression = "{property}")
    @interface Mine {
        String property();
    }

    interface Renaming {}

    record Form(
            @NotNull(groups = Renaming.class) Integer id,
            @NotBlank String name) {}

    @Component("regions")
    static class RegionFilter extends OncePerRequestFilter {

        public String shout(String text) {
            return text.toUpperCase(Locale.ROOT);
        }

        @Bean
        static AnnotationTemplateExpressionDefaults templates() {
            return new AnnotationTemplateExpressionDefaults();
        }

        @Override
        protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
                throws ServletException, IOException {
            request.setAttribute("region", "north");
            chain.doFilter(request, response);
        }
    }

    @WsService
    @RestController
    static class Twins {

        @WsEvent
        @PostMapping("/context")
        List<Object> context(
                @CurrentSecurityContext(expression = "authentication.name") String user,
                @Me String org,
                SecurityContext context) {
            return List.of(user, org, context.getAuthentication().getName());
        }

        @WsEvent
        @PostMapping("/principal")
        List<Object> principal(
                @AuthenticationPrincipal(expression = "#this.username") String user,
                @AuthenticationPrincipal(expression = "@regions.shout(username)") String org,
                @Mine(property = "username") String theme) {
            return List.of(user, org, theme);
        }

        @WsEvent
        @PostMapping("/header")
        List<Object> header(
                @RequestHeader("X-Org") String org,
                @RequestHeader("${app.header}") Optional<String> user,
                @RequestHeader("X-Sizes") List<Integer> n,
                @RequestHeader(defaultValue = "none") String theme,
                @RequestHeader(required = false) String region,
                @RequestHeader(required = false) boolean motto) {
            return Arrays.asList(org, user, n, theme, region, motto);
        }

        @WsEvent
        @PostMapping("/headers")
        List<Object> headers(@RequestHeader Map<String, String> all, @RequestHeader HttpHeaders typed) {
            return List.of(all.getOrDefault("X-Org", all.get("x-org")), typed.getFirst("x-org"));
        }

        @WsEvent
        @PostMapping("/cookie")
        List<Object> cookie(@CookieValue String theme, @CookieValue("theme") Cookie whole) {
            return List.of(theme, whole.getValue());
        }

        @WsEvent
        @PostMapping("/query")
        List<Object> query(
                @RequestParam int n,
                @RequestParam Locale lang,
                @RequestParam List<String> tag,
                @RequestParam Map<String, String> all,
                @RequestParam Optional<String> org) {
            return List.of(n, lang, tag, all.get("n"), org);
        }

        @WsEvent
        @PostMapping("/attribute")
        List<Object> attribute(@RequestAttribute String region) {
            return List.of(region);
        }

        @WsEvent
        @PostMapping("/setting")
        List<Object> setting(@Value("${app.motto}") String motto, @Value("#{1 + 2}") int n) {
            return List.of(motto, n);
        }

        @WsEvent
        @PostMapping("/missing")
        void missing(@RequestHeader("X-Absent") String value) {}

        @WsEvent
        @PostMapping("/unconvertible")
        void unconvertible(@RequestHeader("X-Org") int value) {}

        @WsEvent
        List<Object> messaging(
                @Header int priority, @Headers Map<String, Object> all, @Payload Staff.Employee employee) {
            return List.of(priority, all, employee.name());
        }

        @WsEvent
        List<Object> hire(@RequestBody @JsonView(Staff.Public.class) Staff.Employee employee) {
            return List.of(employee.name(), employee.salary());
        }

        @WsEvent
        @PostMapping("/hireBean")
        List<Object> hireBean(@RequestBody @JsonView(Staff.Public.class) Staff.EmployeeBean employee) {
            return List.of(employee.name, employee.salary);
        }

        @WsEvent
        List<Object> hireMeta(@Staff.PublicView Staff.Employee employee) {
            return List.of(employee.name(), employee.salary());
        }

        @WsEvent
        List<Object> hireAll(@JsonView(Staff.Public.class) List<Staff.Employee> all, Staff.Employee boss) {
            return List.of(all.get(0).salary(), boss.salary());
        }

        @WsEvent
        @PostMapping("/beside")
        List<Object> beside(@RequestBody Staff.Employee employee, @RequestHeader("X-Org") String org) {
            return List.of(employee.name(), org);
        }

        @WsEvent
        @PostMapping("/page")
        List<Object> page(@PageableDefault(size = 5, sort = "name") Pageable paging) {
            return List.of(
                    paging.getPageNumber(),
                    paging.getPageSize(),
                    paging.getSort().toString().replace(", ", ","));
        }

        @WsEvent
        List<Object> mine(Staff.Employee employee, @Me String user) {
            return List.of(employee.name(), user);
        }

        @WsEvent
        List<Object> move(@RequestBody Staff.Employee employee, String name) {
            return List.of(employee.name(), name);
        }

        @WsEvent
        @PostMapping("/maybe")
        List<String> maybe(@RequestBody Optional<Staff.Employee> employee) {
            return employee.map(Staff.Employee::name).stream().toList();
        }

        @WsEvent
        String text(@RequestBody String text) {
            return text;
        }

        @WsEvent
        int days(@DateTimeFormat(pattern = "dd.MM.yyyy") List<LocalDate> days) {
            return days.get(1).getDayOfMonth();
        }

        @WsEvent
        List<Object> search(Staff.Employee like, Sort sort) {
            return List.of(like.name(), sort.toString());
        }

        @WsEvent
        @PostMapping("/rename")
        int rename(@RequestBody @Validated(Renaming.class) Form form) {
            return form.id();
        }

        @WsEvent
        @PostMapping("/lenient")
        List<String> lenient(@RequestBody @Valid Form form, BindingResult errors) {
            return errors.getFieldErrors().stream()
                    .map(error -> error.getField())
                    .toList();
        }

        @WsEvent
        @PostMapping("/day")
        List<Object> day(@DateTimeFormat(pattern = "dd.MM.yyyy") LocalDate day) {
            return List.of(day.getDayOfMonth());
        }

        @WsEvent
        List<Object> annotated(
                @JsonProperty(value = "order-id", required = true) @JsonAlias("ref") String order,
                @JsonFormat(shape = JsonFormat.Shape.STRING) int n,
                @JsonFormat(pattern = "dd/MM/yyyy") LocalDate day) {
            return List.of(order, n, day.getDayOfMonth());
        }
    }
}
