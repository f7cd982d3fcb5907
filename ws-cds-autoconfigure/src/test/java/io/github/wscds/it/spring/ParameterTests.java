package io.github.wscds.it.spring;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.PcpFrame;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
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
    private static final App APP = App.with(Inputs.Twins.class, Inputs.RegionFilter.class)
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
        assertThat(carol.result("search", "{'like':{'name':'a','salary':1}}")
                        .path(0)
                        .asString())
                .isEqualTo("a");
        assertThat(carol.result("mine", "{'employee':{'name':'a','salary':1}}")).isEqualTo(json("['a','carol']"));
    }

    @Test
    void aBodyMayBeOptionalAndARequiredOneIsNeverNull() {
        assertThat(carol.result("maybe", "{'name':'a','salary':1}"))
                .isEqualTo(json("['a']"))
                .isEqualTo(json(http("maybe", "", "{'name':'a','salary':1}").body()));
        assertThat(carol.result("maybe", "{'employee':{'name':'a','salary':1}}"))
                .isEqualTo(json("['a']"));
        assertThat(carol.result("maybe", "null")).isEqualTo(json("[]"));
        assertThat(carol.result("text", "'a'").asString()).isEqualTo("a");
        assertThat(carol.errorCode("text", "{'other':1}")).isEqualTo("INVALID_ARGUMENT");
    }

    @Test
    void aBodyBesideOtherFieldsComesInItsOwnFieldOrAsAllOfTheData() {
        assertThat(carol.result("move", "{'employee':{'name':'a','salary':1},'name':'b'}"))
                .isEqualTo(json("['a','b']"));
        assertThat(carol.result("move", "{'name':'a','salary':1}")).isEqualTo(json("['a','a']"));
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
        assertThat(carol.result("days", "['01.12.2030','02.12.2030']").intValue())
                .isEqualTo(2);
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
}
