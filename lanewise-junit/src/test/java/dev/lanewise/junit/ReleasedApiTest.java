package dev.lanewise.junit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the exported packages to their description in the last release. */
class ReleasedApiTest {
    private static List<String> released() throws IOException {
        try (InputStream in = ReleasedApiTest.class.getResourceAsStream("released-api.txt")) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .toList();
        }
    }

    @Test
    void everythingThatWasReleasedIsStillThere() throws Exception {
        Set<String> now = ApiDescription.describe();
        assertEquals(
                List.of(),
                released().stream().filter(fact -> !now.contains(fact)).toList());
    }

    @Test
    void noReleasedTypeAsksMoreOfItsUsers() throws Exception {
        List<String> released = released();
        List<String> types = released.stream()
                .filter(fact -> fact.matches(".*\\b(class|interface|@interface) \\S+"))
                .map(fact -> fact.replaceAll(".* |<.*", "") + ".")
                .toList();
        assertEquals(
                List.of(),
                ApiDescription.describe().stream()
                        .filter(fact -> fact.startsWith(ApiDescription.OBLIGATION) && !released.contains(fact))
                        .filter(fact -> types.stream().anyMatch(type -> fact.contains(" " + type)))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({
        "core,dev.lanewise",
        "core,dev.lanewise.device",
        "core,dev.lanewise.report",
        "compiler,dev.lanewise.source",
        "junit,dev.lanewise.junit"
    })
    void eachPackageIsStillExportedToAll(String module, String name) throws IOException {
        Path root = Path.of(Files.isDirectory(Path.of("docs")) ? "." : "..");
        String declaration = Files.readString(root.resolve("lanewise-" + module + "/src/main/java/module-info.java"));
        assertTrue(declaration.contains("module dev.lanewise." + module + " {")
                && declaration.contains("exports " + name + ";"));
    }
}
