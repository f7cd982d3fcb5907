package io.github.wscds.it;

import static io.github.wscds.it.support.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.it.library.Library;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Client;
import io.github.wscds.it.support.Database;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;

@ParameterizedClass
@EnumSource(Database.class)
class EntityTests {

    private static App app;

    @Parameter
    Database database;

    private final Client alice = app.connect("/ws/library", "alice");
    private final Client carol = app.connect("/ws/library", "carol");

    @BeforeParameterizedClassInvocation
    static void start(Database database) {
        app = App.with(Library.class)
                .tenants()
                .set(database.create(), "spring.jpa.hibernate.ddl-auto=update")
                .start();
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        app.close();
    }

    @AfterEach
    void reset() {
        app.reset();
        app.bean(JdbcTemplate.class).batchUpdate("DELETE FROM review", "DELETE FROM chapter", "DELETE FROM book");
    }

    @Test
    void aRowIsCreatedReadUpdatedAndDeletedAndTheOthersHearItsKey() {
        JsonNode created = alice.result(
                "Book:create", "{'isbn':'1','title':'T','stock':2,'sold':9,'secret':'x','tenant':'t2','version':7}");
        assertThat(created)
                .isEqualTo(json("{'isbn':'1','title':'T','stock':2,'sold':0,'version':0}"))
                .isEqualTo(alice.result("Book:read", "{'isbn':'1'}"));
        assertThat(alice.result("Book:update", "{'isbn':'1','stock':5,'version':0}"))
                .isEqualTo(json("{'isbn':'1','title':'T','stock':5,'sold':0,'version':1}"));
        assertThat(app.bean(JdbcTemplate.class).queryForObject("SELECT secret || tenant FROM book", String.class))
                .isEqualTo("hiddent1");
        alice.result("Book:delete", "{'isbn':'1'}");
        assertThat(alice.errorCode("Book:read", "{'isbn':'1'}")).isEqualTo("NOT_FOUND");
        List.of("created", "updated", "deleted")
                .forEach(change -> assertThat(carol.next("Book:" + change)).isEqualTo(json("{'isbn':'1'}")));
        assertThat(alice.errorCode("Chapter:list", "{}"))
                .as("a repository without the annotation")
                .isEqualTo("UNIMPLEMENTED");
    }

    @Test
    void whatIsRefusedChangesNothingAndTellsNobody() {
        carol.result("Book:create", "{'isbn':'1','title':'T'}");
        alice.next("Book:created");
        assertThat(carol.errorCode("Book:create", "{'isbn':'1','title':'Other'}"))
                .isEqualTo("ALREADY_EXISTS");
        assertThat(carol.errorCode("Book:create", "{'title':'No key'}")).isEqualTo("INVALID_ARGUMENT");
        assertThat(carol.error("Book:update", "{'isbn':'1','title':' '}")
                        .path("details")
                        .propertyNames())
                .containsExactly("title");
        assertThat(carol.errorCode("Book:update", "{'isbn':'1','stock':1.5}")).isEqualTo("INVALID_ARGUMENT");
        assertThat(carol.errorCode("Book:update", "{'isbn':'1','title':'" + "x".repeat(300) + "'}"))
                .isEqualTo("INVALID_ARGUMENT");
        assertThat(carol.errorCode("Book:update", "{'isbn':'1','stock':1,'version':3}"))
                .isEqualTo("ABORTED");
        assertThat(carol.errorCode("Book:update", "{'isbn':'2'}")).isEqualTo("NOT_FOUND");
        assertThat(carol.errorCode("Book:delete", "{'isbn':'1'}")).isEqualTo("PERMISSION_DENIED");
        assertThat(alice.result("Book:read", "{'isbn':'1'}"))
                .isEqualTo(json("{'isbn':'1','title':'T','stock':0,'sold':0,'version':0}"));
    }

    @Test
    void anotherTenantOrAUserWithoutTheRoleCanNeitherReadChangeListNorHearOfARow() {
        Client bob = app.connect("/ws/library", "bob");
        Client dave = app.connect("/ws/library", "dave");
        alice.result("Book:create", "{'isbn':'1','title':'T'}");
        for (String operation : List.of("read", "readDeep", "update", "lend")) {
            assertThat(bob.errorCode("Book:" + operation, "{'isbn':'1','copies':0}"))
                    .isEqualTo("NOT_FOUND");
            assertThat(dave.errorCode("Book:" + operation, "{'isbn':'1','copies':0}"))
                    .isEqualTo("PERMISSION_DENIED");
        }
        assertThat(bob.result("Book:list", "{}")).isEmpty();
        assertThat(bob.errorCode("Book:create", "{'isbn':'1','title':'Mine'}")).isEqualTo("ALREADY_EXISTS");
        assertThat(alice.result("Book:read", "{'isbn':'1'}").path("title").asString())
                .isEqualTo("T");
    }

    @Test
    void aListFiltersSortsAndPagesButNotByHiddenFields() {
        IntStream.range(0, 5)
                .forEach(n ->
                        alice.result("Book:create", "{'isbn':'" + n + "','title':'T" + n % 2 + "','stock':" + n + "}"));
        Function<String, String> keys =
                request -> String.join("", alice.result("Book:list", request).findValuesAsString("isbn"));
        assertThat(keys.apply("null")).isEqualTo("012");
        assertThat(keys.apply("{'$skip':3}")).isEqualTo("34");
        assertThat(keys.apply("{'title':'T0','$orderby':'stock desc','$top':2}"))
                .isEqualTo("42");
        assertThat(keys.apply("{'stock':[1,2,4],'$orderby':'title desc, stock desc'}"))
                .isEqualTo("142");
        assertThat(keys.apply("{'title':\"' OR 1=1 --\"}")).isEmpty();
        for (String request : List.of(
                "{'secret':'hidden'}",
                "{'internal':null}",
                "{'tenant':'t2'}",
                "{'$orderby':'secret'}",
                "{'$orderby':'a b c'}",
                "{'$top':4}",
                "{'$skip':-1}",
                "[]")) {
            assertThat(alice.errorCode("Book:list", request)).as(request).isEqualTo("INVALID_ARGUMENT");
        }
    }

    @Test
    void aBoundOperationChangesItsRowAndADeepReadSurvivesTheCycle() {
        alice.result("Book:create", "{'isbn':'1','title':'T','stock':2}");
        assertThat(alice.errorCode("Book:lend", "{'isbn':'1','copies':3}")).isEqualTo("INVALID_ARGUMENT");
        assertThat(alice.result("Book:lend", "{'isbn':'1','copies':2}")
                        .path("stock")
                        .intValue())
                .isZero();
        assertThat(carol.until("Book:updated")).hasSize(1);
        JsonNode chapter = alice.result("Book:readDeep", "{'isbn':'1'}").at("/chapters/0");
        assertThat(chapter.propertyNames()).containsExactly("book", "id");
        assertThat(chapter.path("book")).isEqualTo(json("{'isbn':'1'}"));
    }

    @Test
    void compositeKeysAndEmbeddedValuesWork() {
        String key = "'place':{'room':1,'line':2}";
        alice.send("Shelves:create", "{" + key + ",'label':{'text':'A','colour':'red'}}")
                .next("Shelves:created");
        assertThat(alice.send("Shelves:update", "{" + key + ",'label':{'text':'B'}}")
                        .next("Shelves:updated"))
                .isEqualTo(json("{" + key + ",'label':{'text':'B','colour':'red'}}"));
        alice.result("Loan:create", "{'reader':'r','taken':'2026-01-02','days':1}");
        assertThat(alice.result("Loan:update", "{'reader':'r','taken':'2026-01-02','days':7}")
                        .path("days")
                        .intValue())
                .isEqualTo(7);
        assertThat(alice.errorCode("Loan:read", "{'reader':'r'}")).isEqualTo("INVALID_ARGUMENT");
        assertThat(alice.result("Loan:list", "{}")).hasSize(1);
    }

    @Test
    void hooksRestrictRowsAndADeclaredEventShapesPayloadAndAudience() {
        Client otherTab = app.connect("/ws/library", "alice");
        assertThat(alice.errorCode("Note:create", "{'text':'veto'}")).isEqualTo("FAILED_PRECONDITION");
        assertThat(alice.errorCode("Note:create", "{'text':'planted','owner':'carol'}"))
                .isEqualTo("PERMISSION_DENIED");
        long id = alice.result("Note:create", "{'id':-5,'text':'mine'}")
                .path("id")
                .longValue();
        assertThat(id).isPositive();
        assertThat(otherTab.next("Note:created")).isEqualTo(json("{'text':'mine'}"));
        assertThat(carol.errorCode("Note:delete", "{'id':" + id + "}")).isEqualTo("NOT_FOUND");
        assertThat(carol.result("Note:list", "{}")).isEmpty();
        assertThat(alice.result("Note:list", "{}")).hasSize(1);
    }

    @Test
    void theCallsWorkOverSocketIoAcknowledgements() {
        Client io =
                app.connect("/socket.io/?EIO=4&transport=websocket", "alice").sendText("40/ws/library,");
        io.nextText();
        io.nextText();
        assertThat(io.sendText("42/ws/library,1[\"Book:create\",{\"isbn\":\"1\",\"title\":\"T\"}]")
                        .nextText())
                .startsWith("43/ws/library,1[{\"isbn\":\"1\"");
    }

    @Test
    void anOperationKeepsTheRolesAndTheTenantWhateverItTakesOrChanges() {
        assertThat(app.connect("/ws/library", "dave").errorCode("Book:purge", "{}"))
                .isEqualTo("PERMISSION_DENIED");
        alice.result("Book:create", "{'isbn':'1','title':'T'}");
        assertThat(alice.errorCode("Book:move", "{'isbn':'1'}")).isEqualTo("PERMISSION_DENIED");
        alice.result("Book:read", "{'isbn':'1'}");
    }

    @Test
    void aChildKeepsItsRolesItsHiddenFieldsAndThePartsThatWereNotSent() {
        alice.result("Book:create", "{'isbn':'1','title':'T'}");
        carol.next("Book:created");
        app.bean(JdbcTemplate.class)
                .update(
                        "INSERT INTO review (id, author, book_isbn, stars, remark, checked) VALUES (1, 'x', '1', 3, 'ok', 'yes')");
        assertThat(alice.result("Reviews:update", "{'id':1,'mark':{'stars':4,'checked':'no'}}"))
                .isEqualTo(json("{'id':1,'book':{'isbn':'1'},'mark':{'stars':4,'remark':'ok','checked':'yes'}}"));
        assertThat(alice.errorCode("Reviews:update", "{'id':1,'mark':null}")).isEqualTo("INVALID_ARGUMENT");
        assertThat(alice.result("Book:readDeep", "{'isbn':'1'}").path("critique"))
                .hasSize(1);
        assertThat(carol.result("Book:readDeep", "{'isbn':'1'}").path("critique"))
                .isEmpty();
    }
}
