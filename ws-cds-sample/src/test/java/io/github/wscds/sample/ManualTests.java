package io.github.wscds.sample;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles the Java examples of the README and the manual. Those of one page are the members of one class. */
class ManualTests {

    private static final Pattern EXAMPLE = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL);

    private static final String IMPORTS = Stream.of(
                    "com.fasterxml.jackson.annotation.*",
                    "io.github.wscds.*",
                    "io.github.wscds.annotation.*",
                    "io.github.wscds.annotation.WsContract.Transition",
                    "io.github.wscds.client.*",
                    "io.github.wscds.spi.*",
                    "io.github.wscds.test.*",
                    "io.github.wscds.test.mock.*",
                    "jakarta.persistence.*",
                    "jakarta.validation.constraints.*",
                    "java.net.URI",
                    "java.nio.charset.*",
                    "java.security.Principal",
                    "java.time.*",
                    "java.util.*",
                    "java.util.function.*",
                    "java.util.stream.*",
                    "org.junit.jupiter.api.*",
                    "org.junit.jupiter.api.extension.*",
                    "org.springframework.beans.factory.annotation.*",
                    "org.springframework.boot.test.context.*",
                    "org.springframework.context.annotation.*",
                    "org.springframework.context.event.EventListener",
                    "org.springframework.data.jpa.domain.*",
                    "org.springframework.data.repository.*",
                    "org.springframework.http.ResponseEntity",
                    "org.springframework.security.config.*",
                    "org.springframework.security.config.annotation.web.builders.*",
                    "org.springframework.security.web.*",
                    "org.springframework.stereotype.*",
                    "org.springframework.transaction.annotation.*",
                    "org.springframework.web.bind.annotation.*",
                    "static org.assertj.core.api.Assertions.*")
            .map(name -> "import " + name + ";")
            .collect(Collectors.joining());

    /** What the examples take for granted. */
    private static final String GIVEN = "WsFacade ws; WsTester tester; record Received(String text) {}";

    static Stream<Path> pages() throws IOException {
        try (Stream<Path> manual = Files.list(Path.of("../docs"))) {
            return Stream.concat(Stream.of(Path.of("../README.md")), manual)
                    .filter(page -> page.toString().endsWith(".md"))
                    .sorted()
                    .toList()
                    .stream();
        }
    }

    static Stream<Path> pagesWithExamples() throws IOException {
        return pages().filter(
                        page -> EXAMPLE.matcher(contentOf(page.toFile(), UTF_8)).find());
    }

    @ParameterizedTest
    @MethodSource("pagesWithExamples")
    void theExamplesCompile(Path page, @TempDir Path folder) throws IOException {
        String examples = EXAMPLE.matcher(Files.readString(page))
                .results()
                .map(example -> example.group(1))
                .collect(Collectors.joining());
        Path source = Files.writeString(
                folder.resolve("Page.java"), IMPORTS + "class Page {" + GIVEN + "\n" + examples + "}");
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler()
                .run(
                        null,
                        errors,
                        errors,
                        "-proc:none",
                        "-encoding",
                        "UTF-8",
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString());
        assertThat(status).as(errors.toString(UTF_8)).isZero();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void theLinksLeadToFilesAndHeadings(Path page) throws IOException {
        Matcher link = Pattern.compile("]\\((?!http)([^)#]*)#?([^)]*)\\)").matcher(Files.readString(page));
        while (link.find()) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (!link.group(2).isEmpty()) {
                assertThat(Files.readAllLines(target).stream()
                                .filter(line -> line.startsWith("#"))
                                .map(heading -> heading.toLowerCase(Locale.ROOT)
                                        .replaceAll("^#+ |[^\\w -]", "")
                                        .replace(' ', '-')))
                        .as(link.group())
                        .contains(link.group(2));
            }
        }
    }
}
