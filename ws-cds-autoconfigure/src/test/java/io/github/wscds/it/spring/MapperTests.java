package io.github.wscds.it.spring;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.JsonView;
import io.github.wscds.PcpFrame;
import io.github.wscds.annotation.WsBroadcast;
import io.github.wscds.annotation.WsContract;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import jakarta.validation.constraints.NotBlank;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.data.domain.Pageable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.annotation.JsonSerialize;

/** The application's naming strategy and number formats, with and without a contract that has to agree with binding. */
class MapperTests {

    private static final String BIG = "9007199254740993";

    @AutoClose
    private static final App APP = App.with(People.class, Bound.class)
            .set("spring.jackson.property-naming-strategy=SNAKE_CASE")
            .start();

    @AfterEach
    void reset() {
        APP.reset();
    }

    @ParameterizedTest
    @ValueSource(strings = {"people", "bound"})
    void aParameterHasTheMappersNameAndItsOwn(String path) {
        Client client = APP.connect("/ws/" + path, "carol");

        assertThat(client.result("greet", "{'first_name':'a','max_age':3}")).isEqualTo(json("['a',3]"));
        assertThat(client.result("greet", "{'firstName':'a','maxAge':3}")).isEqualTo(json("['a',3]"));
        Client pcp = APP.connect("/ws/" + path, "carol", "Sec-WebSocket-Protocol", PcpFrame.SUBPROTOCOL);
        assertThat(pcp.sendText("pcp-action:greet\nwsId:1\nfirst_name:a\nmax_age:3\n\n")
                        .nextText())
                .endsWith("[\"a\",3]");
    }

    @Test
    void aControllerReadsTheSameNamesAndTheSameText() {
        String sent = "{'first_name':'a','id':'" + BIG + "'}";

        assertThat(APP.connect("/ws/people", "carol").result("person", sent))
                .isEqualTo(json(sent))
                .isEqualTo(json(
                        APP.http("POST", "/person", "carol", json(sent).toString(), "Content-Type", "application/json")
                                .body()));
    }

    @Test
    void anErrorNamesTheFieldAsTheClientDid() {
        Client client = APP.connect("/ws/people", "carol");

        assertThat(client.error("greet", "{'first_name':1,'max_age':3}")
                        .path("details")
                        .propertyNames())
                .containsExactly("first_name");
        assertThat(client.error("greet", "{'firstName':'','max_age':3}")
                        .path("details")
                        .propertyNames())
                .containsExactly("firstName");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            greet | {'first_name':'a','max_age':99}
            greet | {'first_name':'a','maxAge':99}
            greet | {'first_name':'a','max_age':3,'maxAge':99}
            count | {'ids':['13']}
            count | {'ids':['1.5']}
            order | {'amount':'5000'}
            order | {'max_count':11}
            order | {'isAdmin':true}
            order | {'code':'1'}
            pay   | {'target':'1'}
            pay   | {'target':2,'payer':'1'}
            """)
    void noOtherNameOrFormGetsAValuePastAContract(String event, String data) {
        assertThat(APP.connect("/ws/bound", "carol").send(event, data).closing())
                .startsWith("1008 Contract");
    }

    @ParameterizedTest
    @ValueSource(strings = {"people", "bound"})
    void numbersThatJavaScriptRoundsAlsoComeAsText(String path) {
        Client client = APP.connect("/ws/" + path, "carol");

        assertThat(client.result(
                        "count",
                        "{'ids':['" + BIG + "',2],'price':'0.10','huge':'" + BIG + BIG
                                + "','shape':{'kind':'circle','r':'" + BIG + "'}}"))
                .isEqualTo(json("['[" + BIG + ", 2]','0.10','" + BIG + BIG + "','Circle[r=" + BIG + "]']"));
        assertThat(client.result("count", "{'ids':[1],'shape':{'kind':'label','r':'5'}}")
                        .path(3)
                        .asString())
                .isEqualTo("Label[r=5]");
    }

    @Test
    void aSchemaFileAndAnEntityTakeTheSameNamesAndText() {
        Client client = APP.connect("/ws/bound", "carol");

        assertThat(client.result("order", "{'max_count':3,'amount':'50'}")).isEqualTo(json("[50,null,3]"));
        assertThat(client.result("order", "{'maxCount':3,'code':'91'}")).isEqualTo(json("[null,91,3]"));
        assertThat(client.result("pay", "{'target':'2','payer':'2'}").intValue())
                .isEqualTo(4);
    }

    @Test
    void theDocumentDescribesWhatIsSent() {
        JsonNode schemas =
                json(APP.http("GET", "/ws/asyncapi.json", "carol", "").body()).at("/components/schemas");

        assertThat(schemas.at("/ws_bound.greet/properties").propertyNames()).containsExactly("first_name", "max_age");
        assertThat(schemas.at("/ws_bound.hire/properties").propertyNames())
                .containsExactly("name", "page", "size", "sort");
        assertThat(schemas.at("/ws_bound.hired/properties").propertyNames()).containsExactly("name");
        assertThat(schemas.toString())
                .doesNotContain("salary", "X-Org", "org", "statusCode", "setOrExpired", "takes-text");
    }

    @Test
    void aContractAgreesWithViewsEnvelopesAndTypeIds() {
        Client client = APP.connect("/ws/bound", "carol", "X-Org", "acme");

        client.sendText(
                json("{'event':'hire','id':1,'data':{'name':'a','page':1}}").toString());

        assertThat(client.next("hired")).isEqualTo(json("{'name':'ann'}"));
        assertThat(client.next("wsResult")).isEqualTo(json("{'name':'ann'}"));
        assertThat(client.result("shapes", "{}")).isEqualTo(json("[{'kind':'circle','r':1}]"));
    }

    record Person(
            String firstName,
            @JsonFormat(shape = JsonFormat.Shape.STRING) long id) {}

    record Payer(@JsonValue long value) {
        @JsonCreator
        Payer {}
    }

    /** Its schema is not published, as that of an entity is not. */
    @JsonSerialize
    static class Payment {
        public long target;
        public Payer payer;
    }

    abstract static class Handlers {

        @WsEvent
        List<Object> greet(@NotBlank String firstName, int maxAge) {
            return List.of(firstName, maxAge);
        }

        @WsEvent
        List<String> count(long[] ids, BigDecimal price, BigInteger huge, Staff.Shape shape) {
            return Stream.of(Arrays.toString(ids), price, huge, shape)
                    .map(String::valueOf)
                    .toList();
        }
    }

    @WsService
    @RestController
    static class People extends Handlers {

        @WsEvent
        @PostMapping("/person")
        Person person(@RequestBody Person person) {
            return person;
        }
    }

    @WsService
    @WsContract(
            transitions = {
                @WsContract.Transition(
                        on = "greet",
                        guard = "message.payload.maxAge <= 10 and message.payload.max_age <= 10"),
                @WsContract.Transition(on = "count", guard = "message.payload.ids[0] != 13"),
                @WsContract.Transition(on = "order"),
                @WsContract.Transition(
                        on = "pay",
                        guard = "message.payload.target != 1 and message.payload.payer != 1"),
                @WsContract.Transition(on = "hire"),
                @WsContract.Transition(on = "shapes")
            })
    static class Bound extends Handlers {

        @WsEvent
        @WsBroadcast("hired")
        @JsonView(Staff.Public.class)
        ResponseEntity<Staff.Employee> hire(
                @JsonView(Staff.Public.class) Staff.Employee employee,
                Pageable paging,
                @RequestHeader("X-Org") String org) {
            return ResponseEntity.ok(Staff.ANN);
        }

        @WsEvent
        @WsContract.Schema("classpath:order.schema.json")
        List<Object> order(Long amount, Long code, Integer maxCount, Boolean isAdmin) {
            return Arrays.asList(amount, code, maxCount);
        }

        @WsEvent
        long pay(Payment payment) {
            return payment.target + payment.payer.value();
        }

        @WsEvent
        Callable<List<Staff.Shape>> shapes() {
            return () -> List.of(new Staff.Circle(1));
        }
    }
}
