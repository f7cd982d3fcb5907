package io.github.wscds.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Keeps the property table in step with the metadata. {@code -DupdateDocs} rewrites it. */
class PropertyTableTests {

    private static final Path PAGE = Path.of("../docs/properties.md");

    @Test
    void theManualListsEveryPropertyAsTheMetadataDescribesIt() throws IOException {
        JsonNode metadata =
                JsonMapper.shared().readTree(Path.of("target/classes/META-INF/spring-configuration-metadata.json"));
        String rows = metadata.path("properties")
                .valueStream()
                .map(property -> "| `%s` | %s | %s |\n"
                        .formatted(
                                property.path("name").asString(),
                                property.path("defaultValue").isValueNode()
                                        ? "`" + property.path("defaultValue").asString() + "`"
                                        : "",
                                property.required("description").asString()))
                .sorted()
                .collect(Collectors.joining());
        String page = Files.readString(PAGE);
        String expected = page.substring(0, page.indexOf("| Property"))
                + "| Property | Default | Meaning |\n|---|---|---|\n" + rows;
        if (Boolean.getBoolean("updateDocs")) {
            Files.writeString(PAGE, expected);
        }
        assertThat(Files.readString(PAGE))
                .as("docs/properties.md; run this test with -DupdateDocs")
                .isEqualTo(expected);
    }
}
