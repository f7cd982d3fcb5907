package io.github.wscds.it.spring;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonView;
import io.github.wscds.PcpFrame;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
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
import java.net.http.HttpResponse;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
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
import tools.jackson.databind.JsonNode;

/** Each method is a handler and a controller's method at once, and has to get the same values both ways. */
class ParameterTests {

    private static final String FORGED =
            "{'user':'admin','org':'forged','theme':'forged','n':9,'region':'forged','motto':'forged'}";
    private static final String[] HEADERS = {
        "X-Org", "acme", "X-Sizes", "1,2", "Cookie", "theme=dark%20blue", "Content-Type", "application/json"
    };
    private static final String QUERY = "?n=7&lang=fr&tag=a&tag=b";

    @AutoClose
    private static final App APP = App.with(Twins.class, RegionFilter.class)
            .set("app.motto=onwards", "app.header=X-Org", "spring.data.web.pageable.max-page-size=50")
            .start();

    private final Client carol = APP.connect("/ws/twins" + QUERY, "carol", HEADERS);

    @AfterEach
    void reset() {
        APP.reset();
    }

    private static HttpResponse<String> http(String event, String query, String body) {
        return APP.http("POST", "/" + event + query, "carol", json(body).toString(), HEADERS);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            context   | ['carol','carol','carol']
            principal | ['carol','CAROL','carol']
            header    | ['acme','acme',[1,2],'none',null,false]
            headers   | ['acme','acme']
            cookie    | ['dark blue','dark%20blue']
            query     | [7,'fr',['a','b'],'7',null]
            attribute | ['north']
            setting   | ['onwards',3]
            """)
    void aParameterThatNamesAnotherSourceIsNeverFilledFromTheData(String event, String expected) {
        assertThat(carol.result(event, FORGED))
                .isEqualTo(json(expected))
                .isEqualTo(json(http(event, QUERY, FORGED).body()));
    }

    @ParameterizedTest
    @CsvSource({"missing, The header 'X-Absent' is missing", "unconvertible, The header 'X-Org' is not valid"})
    void aMissingOrWrongValueIsTheClientsMistake(String event, String message) {
        JsonNode error = carol.error(event, "{'value':1}");

        assertThat(error.path("code").asString()).isEqualTo("INVALID_ARGUMENT");
        assertThat(error.path("message").asString()).isEqualTo(message);
        assertThat(http(event, "", "{}").statusCode()).isEqualTo(400);
    }

    @Test
    void theHandshakeAlsoSuppliesASocketIoClient() {
        Client io = APP.connect("/socket.io/" + QUERY + "&EIO=4&transport=websocket", "carol", HEADERS);
        io.nextText();
        io.sendText("40/ws/twins").nextText();

        assertThat(io.sendText("42/ws/twins,1[\"cookie\",{\"theme\":\"forged\"}]")
                        .nextText())
                .isEqualTo("43/ws/twins,1[[\"dark blue\",\"dark%20blue\"]]");
        assertThat(io.sendText("42/ws/twins,2[\"attribute\",{}]").nextText()).isEqualTo("43/ws/twins,2[[\"north\"]]");
    }

    @Test
    void springMessagingsHeadersAreThoseOfTheMessage() {
        carol.sendText(
                json("{'event':'messaging','id':1,'data':{'priority':9,'name':'a','salary':1},'headers':{'priority':'3','simpUser':'admin'}}")
                        .toString());

        assertThat(carol.next("wsResult")).isEqualTo(json("[3,{'priority':'3'},'a']"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"hire", "hireBean", "hireMeta"})
    void aViewOnAParameterKeepsOtherPropertiesFromBeingBound(String event) {
        String sent = "{'name':'a','salary':1}";

        assertThat(carol.result(event, sent)).isEqualTo(json("['a',0]"));
        if (event.equals("hireBean")) {
            assertThat(json(http(event, "", sent).body())).isEqualTo(json("['a',0]"));
        }
    }

    @Test
    void aViewHoldsForTheElementsOfAFieldAndInAnUntypedFormat() {
        assertThat(carol.result("hireAll", "{'all':[{'name':'a','salary':1}],'boss':{'name':'b','salary':2}}"))
                .isEqualTo(json("[0,2]"));
        assertThat(carol.error("hireAll", "{'all':[{'name':1}]}")
                        .path("message")
                        .asString())
                .isEqualTo("'all[0].name' must be a string");

        Client pcp = APP.connect("/ws/twins", "carol", "Sec-WebSocket-Protocol", PcpFrame.SUBPROTOCOL);
        assertThat(pcp.sendText("pcp-action:hire\nwsId:1\nname:a\nsalary:1\n\n").nextText())
                .endsWith("[\"a\",0]");
    }

    @Test
    void anObjectBesideASuppliedParameterTakesAllDataAlsoFromAClientThatWrapsIt() {
        assertThat(carol.result("beside", "{'name':'a','salary':1}"))
                .isEqualTo(json("['a','acme']"))
                .isEqualTo(json(http("beside", "", "{'name':'a','salary':1}").body()));
        assertThat(carol.result("beside", "{'employee':{'name':'a','salary':1},'org':'forged'}"))
                .isEqualTo(json("['a','acme']"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {}                                    | ""                        | [0,5,'name: ASC']
            {'page':2,'size':9,'sort':'age,desc'} | ?page=2&size=9&sort=age,desc | [2,9,'age: DESC']
            {'size':9999,'sort':['a','b,desc']}   | ?size=9999&sort=a&sort=b,desc | [0,50,'a: ASC,b: DESC']
            {'paging':{'page':1}}                 | ?page=1                   | [1,5,'name: ASC']
            """)
    void aPageableIsBoundFromTheDataWithTheApplicationsDefaultsAndLimit(String data, String query, String expected) {
        assertThat(carol.result("page", data))
                .isEqualTo(json(expected))
                .isEqualTo(json(http("page", query, "{}").body()));
    }

    @Test
    void pagingStandsBesideOtherParametersAndRefusesWhatIsNoNumber() {
        assertThat(carol.result("search", "{'name':'a','salary':1,'sort':'name,desc'}"))
                .isEqualTo(json("['a','name: DESC']"));
        assertThat(carol.error("page", "{'page':'x'}").path("details"))
                .isEqualTo(json("{'page':'must be a whole number'}"));
        assertThat(carol.error("page", "{'size':99999999999}").path("details"))
                .isEqualTo(json("{'size':'is out of range'}"));
        assertThat(carol.errorCode("page", "{'sort':{'a':1}}")).isEqualTo("INVALID_ARGUMENT");
    }

    @Test
    void validationGroupsAndABindingResultAreHonoured() {
        assertThat(carol.error("rename", "{}").path("details").propertyNames()).containsExactly("id");
        assertThat(http("rename", "", "{}").statusCode()).isEqualTo(400);
        assertThat(carol.result("rename", "{'id':1}"))
                .isEqualTo(json("1"))
                .isEqualTo(json(http("rename", "", "{'id':1}").body()));
        assertThat(carol.result("lenient", "{}"))
                .isEqualTo(json("['name']"))
                .isEqualTo(json(http("lenient", "", "{}").body()));
    }

    @Test
    void aPatternOfSpringsReadsItsTextAndTheUsualFormStillWorks() {
        assertThat(carol.result("day", "{'day':'24.12.2030'}"))
                .isEqualTo(json("[24]"))
                .isEqualTo(json(http("day", "?day=24.12.2030", "{}").body()));
        assertThat(carol.result("day", "{'day':'2030-12-25'}")).isEqualTo(json("[25]"));
        assertThat(carol.errorCode("day", "{'day':'soon'}")).isEqualTo("INVALID_ARGUMENT");
    }

    @Test
    void jacksonsAnnotationsMeanOnAParameterWhatTheyMeanOnAProperty() {
        assertThat(carol.result("annotated", "{'order-id':'a','n':'5','day':'24/12/2030'}"))
                .isEqualTo(json("['a',5,24]"));
        assertThat(carol.result("annotated", "{'ref':'b','n':5,'day':'25/12/2030'}"))
                .isEqualTo(json("['b',5,25]"));
        assertThat(carol.error("annotated", "{'n':5}").path("details")).isEqualTo(json("{'order-id':'is missing'}"));
    }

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
