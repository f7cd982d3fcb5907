package io.github.wscds;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTests {

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.github.wscds");

    @ParameterizedTest(name = "{0} may use {1}")
    @CsvSource({
        "support, ''",
        "limit, ''",
        "identity, ''",
        "transport, limit",
        "format, transport limit",
        "model, format",
        "ratelimit, cluster limit",
        "handler, model format ratelimit limit",
        "delivery, format transport limit",
        "cluster, delivery format transport limit",
        "transaction, cluster delivery limit",
        "entity, handler model format",
        "web, handler model format identity",
        "recovery, cluster delivery model format limit",
        "presence, delivery limit",
        "facade, recovery presence transaction cluster model delivery format transport identity limit",
        "contract, handler model format limit",
        "client, handler model format transport",
        "session, delivery format transport identity limit",
        "dispatch, session recovery contract ratelimit facade handler model delivery format transport identity limit"
    })
    void packagesFollowTheFlow(String name, String allowed) {
        List<String> reachable = List.of((name + " support " + allowed).split(" "));
        assertThat(CLASSES.stream()
                        .filter(type -> internalPackage(type.getPackageName()).equals(name))
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(use -> !internalPackage(use.getTargetClass().getPackageName())
                                .isEmpty()))
                .isNotEmpty()
                .allMatch(use ->
                        reachable.contains(internalPackage(use.getTargetClass().getPackageName())));
    }

    @Test
    void aConnectionDoesNotKnowWhatItsFramesMean() {
        noClasses()
                .that()
                .resideInAnyPackage("..dispatch.admission", "..dispatch.service", "..dispatch.connection")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..dispatch.conversation", "..dispatch.resume")
                .check(CLASSES);
    }

    private static String internalPackage(String name) {
        return name.startsWith("io.github.wscds.internal.") ? name.split("\\.")[4] : "";
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("io.github.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theApiDoesNotShowInternals() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..internal..", "..client..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.github.wscds.internal..")
                .check(CLASSES);
    }

    @Test
    void aTransportKnowsNothingOfAudiencesAndAFormatNothingOfConnections() {
        noClasses()
                .that()
                .resideInAnyPackage("..transport..", "..format..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(".*\\.(Audience|WsSocket|WsConnection)(\\$.*)?")
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAPackage("..format..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(".*\\.Link(Listener)?")
                .check(CLASSES);
    }

    @Test
    void onlyATransportKnowsOfContainers() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..transport.*..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "..transport.websocket",
                        "..transport.engineio",
                        "jakarta.websocket..",
                        "org.apache.tomcat..",
                        "org.eclipse.jetty..")
                .check(CLASSES);
    }

    @Test
    void onlyIdentityKnowsOfSpringSecurityAndNothingOfSpringBoot() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..identity..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.springframework.security..")
                .check(CLASSES);
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.springframework.boot..")
                .check(CLASSES);
    }
}
